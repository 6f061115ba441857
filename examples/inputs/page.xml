<!DOCTYPE page [
  <!ENTITY logo "<img src='logo.png'/>">
  <!ENTITY slogan "Fresh every day">
]>
<page>
  &logo;
  <img src="soup.png" alt='A bowl of soup'></img>
</page>
