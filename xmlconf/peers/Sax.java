// A driver for the JDK's SAX parser, by the protocol in docs/suites.md.
// Usage: java Sax.java

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.*;
import java.util.*;
import javax.xml.XMLConstants;
import javax.xml.parsers.*;
import org.xml.sax.*;
import org.xml.sax.helpers.DefaultHandler;

public class Sax extends DefaultHandler {
    private final StringBuilder content = new StringBuilder();
    private String invalid;
    private boolean isXml11;
    private Locator locator;

    public static void main(String[] arguments) throws Exception {
        var out = new PrintStream(new FileOutputStream(FileDescriptor.out), true, UTF_8);
        var in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        out.print("xmlgram-peer 1\tJava SAX\t" + System.getProperty("java.version") + "\t4,1.1\n");
        for (String request; (request = in.readLine()) != null; ) {
            String[] fields = request.split("\t");
            out.print(new Sax().reply(new File(fields[0].translateEscapes()), fields[2].equals("namespaces")) + "\n");
        }
    }

    private String reply(File file, boolean namespaces) throws Exception {
        var factory = SAXParserFactory.newDefaultInstance();
        factory.setValidating(true);
        factory.setNamespaceAware(namespaces);
        factory.setFeature("http://xml.org/sax/features/namespace-prefixes", true);
        var parser = factory.newSAXParser();
        parser.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "file");
        try {
            parser.parse(file, this);
        } catch (SAXException | IOException error) {
            return "not-wf\t" + escaped(error.getMessage());
        } catch (RuntimeException | StackOverflowError error) {
            return "crash\t" + escaped(error.toString());
        }
        return (invalid == null ? "valid\t" : "invalid\t" + escaped(invalid)) + "\tsuite\t" + escaped(content);
    }

    private static String escaped(Object field) {
        return String.valueOf(field).replace("\\", "\\\\").replace("\t", "\\t").replace("\n", "\\n").replace("\r", "\\r");
    }

    private void data(String text) {
        for (char c : text.toCharArray()) {
            boolean needsReference = c < ' ' || isXml11 && (Character.isISOControl(c) || c == 0x2028);
            switch (c) {
                case '&' -> content.append("&amp;");
                case '<' -> content.append("&lt;");
                case '>' -> content.append("&gt;");
                case '"' -> content.append("&quot;");
                default -> content.append(needsReference ? "&#" + (int) c + ";" : String.valueOf(c));
            }
        }
    }

    @Override public void setDocumentLocator(Locator locator) {
        this.locator = locator;
    }

    @Override public void startElement(String namespace, String localPart, String name, Attributes attributes) {
        isXml11 |= "1.1".equals(((org.xml.sax.ext.Locator2) locator).getXMLVersion());
        // By code points: the order of UTF-16 units differs.
        var sorted = new TreeMap<String, String>(Comparator.comparing(it -> it.codePoints().toArray(), Arrays::compare));
        for (int index = 0; index < attributes.getLength(); index++) {
            sorted.put(attributes.getQName(index), attributes.getValue(index));
        }
        content.append('<').append(name);
        sorted.forEach((key, value) -> {
            content.append(' ').append(key).append("=\"");
            data(value);
            content.append('"');
        });
        content.append('>');
    }

    @Override public void endElement(String namespace, String localPart, String name) {
        content.append("</").append(name).append('>');
    }

    @Override public void characters(char[] text, int start, int length) {
        data(new String(text, start, length));
    }

    @Override public void ignorableWhitespace(char[] text, int start, int length) {
        characters(text, start, length);
    }

    @Override public void processingInstruction(String target, String data) {
        content.append("<?").append(target).append(' ').append(data).append("?>");
    }

    @Override public void error(SAXParseException error) {
        if (invalid == null) invalid = error.getMessage();
    }
}
