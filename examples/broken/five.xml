<menu>
  <dish>Fish & chips</dish>
  <dish price=4>Pie</dish>
  <dish>Caf&eacute;</dish>
  <dish>Soup</dsih>
  <!-- closed -- on Mondays -->
</menu>
