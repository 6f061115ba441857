<?xml version="1.0" encoding="ISO-8859-1"?>
<bill>Café: 3 &#x20AC;</bill>
