"""Drivers for Python's expat and for lxml, by the protocol in docs/suites.md.

Usage: python.py expat|lxml
"""

import os
import re
import sys
from urllib.parse import unquote
from xml.parsers import expat

ESCAPES = {"\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r"}
MARKUP = {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\t": "&#9;", "\n": "&#10;", "\r": "&#13;"}


def data(text):
    return text.translate(str.maketrans(MARKUP))


def feed(parser, path):
    """Gives expat a file, and the external entities that it then asks for."""

    def external(context, base, system_id, _public_id):
        beside = os.path.join(os.path.dirname(base), unquote(system_id))
        feed(parser.ExternalEntityParserCreate(context), beside)
        return 1

    parser.SetBase(path)
    parser.ExternalEntityRefHandler = external
    with open(path, "rb") as file:
        parser.ParseFile(file)


def with_expat(path, namespaces):
    def start(name, attributes):
        pairs = (f' {key}="{data(value)}"' for key, value in sorted(attributes.items()))
        content.append(f"<{name}{''.join(pairs)}>")

    content = []
    reading = expat.ParserCreate()
    reading.StartElementHandler = start
    reading.EndElementHandler = lambda name: content.append(f"</{name}>")
    reading.CharacterDataHandler = lambda text: content.append(data(text))
    reading.ProcessingInstructionHandler = lambda target, text: content.append(f"<?{target} {text}?>")
    # A parser that checks namespaces hides their declarations, so it reads the file separately.
    checking = [expat.ParserCreate(namespace_separator="\x01")] if namespaces else []
    try:
        for parser in [reading, *checking]:
            parser.SetParamEntityParsing(expat.XML_PARAM_ENTITY_PARSING_ALWAYS)
            feed(parser, path)
    except (expat.ExpatError, OSError, LookupError, ValueError) as error:
        return "not-wf", str(error)
    return "well-formed", "", "suite", "".join(content)


def with_lxml(path, _namespaces):
    parser = etree.XMLParser(dtd_validation=True, attribute_defaults=True, resolve_entities=True, no_network=True)
    try:
        tree = etree.parse(path, parser)
    except (etree.XMLSyntaxError, OSError) as error:
        errors = parser.error_log.filter_from_errors()
        fatal = [it for it in errors if it.level_name == "FATAL" or it.domain_name == "NAMESPACE"]
        if fatal or not errors:
            return "not-wf", fatal[0].message if fatal else str(error)
        return "invalid", errors[0].message
    try:
        return "valid", "", "c14n-comments", etree.tostring(tree, method="c14n").decode()
    except etree.C14NError:
        return "valid", ""


def say(*fields):
    line = "\t".join(field.translate(str.maketrans(ESCAPES)) for field in fields)
    sys.stdout.buffer.write(line.encode(errors="replace") + b"\n")
    sys.stdout.buffer.flush()


if sys.argv[1:] == ["expat"]:
    parse = with_expat
    say("xmlgram-peer 1", "Expat", expat.EXPAT_VERSION.removeprefix("expat_"), "4,no-validation")
elif sys.argv[1:] == ["lxml"]:
    from lxml import etree

    parse = with_lxml
    libxml2 = ".".join(map(str, etree.LIBXML_VERSION))
    say("xmlgram-peer 1", "lxml", f"{etree.__version__} with libxml2 {libxml2}", "5,only-namespaces")
else:
    sys.exit(__doc__)

unescaped = {escape: character for character, escape in ESCAPES.items()}
for request in sys.stdin.buffer:
    path, _edition, namespaces, *_ = request.decode().rstrip("\n").split("\t")
    say(*parse(re.sub(r"\\.", lambda escape: unescaped[escape[0]], path), namespaces == "namespaces"))
