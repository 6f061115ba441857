<chapter>
  <para>It was a dark night.
  The rain fell.
  Nobody came.
</chapter>
