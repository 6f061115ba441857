<dish>Fish & chips</dish>
