<menu xmlns="urn:example:menu">
  <dish xmlns:shop="urn:example:shop">Leek soup <shop:price>4</shop:price></dish>
  <dish>Plum tart <shop:price>3</shop:price></dish>
</menu>
