<!DOCTYPE title [
  <!ENTITY house "Caf&#233; Brace &amp; Bracket">
]>
<title>Lunch at &house;</title>
