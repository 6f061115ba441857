<!DOCTYPE dinner SYSTEM "courses.dtd" [
  <!ENTITY % course "dish | dessert">
  <!ELEMENT dessert (#PCDATA)>
]>
<dinner><dish>Leek soup</dish><dessert>Plum tart</dessert></dinner>
