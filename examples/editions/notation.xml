<!DOCTYPE figure [
  <!ELEMENT figure (#PCDATA)>
  <!NOTATION png SYSTEM "image/png">
  <!NOTATION svg SYSTEM "image/svg+xml">
  <!ATTLIST figure format NOTATION (png | svg) #REQUIRED>
]>
<figure format="svg">A circle</figure>
