<!DOCTYPE book SYSTEM "dtd/book.dtd" [
  <!ENTITY brewing SYSTEM "chapters/brewing.ent">
]>
<book>
  <title>All about &drink;</title>
  <chapter id="leaves">
    <title>Leaves</title>
    <para>Pick them, then <em>brew</em>: <link to="water"/></para>
  </chapter>
  &brewing;
</book>
