<!DOCTYPE chapter SYSTEM "dtd/book.dtd">
<chapter id="water">
  <title>Iced &drink;</title>
</chapter>
