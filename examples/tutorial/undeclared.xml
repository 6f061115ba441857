<bill>Café: 3 &#x20AC;</bill>
