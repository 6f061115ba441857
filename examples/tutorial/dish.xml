<dish spicy="yes">Red lentil soup</Dish>
