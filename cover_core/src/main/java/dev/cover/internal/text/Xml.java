package dev.cover.internal.text;

import dev.cover.BadInputException;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParserFactory;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;
import org.xml.sax.InputSource;
import org.xml.sax.Locator;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.XMLReader;
import org.xml.sax.ext.DefaultHandler2;

/** Reads XML into {@link Element}s. It opens nothing that a document names, and has no entities. */
public final class Xml {
  private static final Pattern DECLARATION = Pattern.compile("\\A\\s*+<\\?xml\\s[^>]*+>");
  private static final Pattern LEGACY_ENCODING =
      Pattern.compile(
          "(?i)\\A\\s*+<\\?xml\\s[^>]{0,80}encoding=[\"'](iso-8859-\\d+|windows-\\d+)[\"']");

  private Xml() {}

  /** The root element of a file. */
  public static Element read(InputFile file) {
    return parse(decode(file.bytes(InputLimits.TEXT_BYTES)), file.name());
  }

  /** Decodes as {@link Text#decode} does, unless the document declares a code page. */
  public static String decode(byte[] bytes) {
    Matcher declared =
        LEGACY_ENCODING.matcher(
            new String(bytes, 0, Math.min(bytes.length, 200), StandardCharsets.ISO_8859_1));
    return declared.find() && Charset.isSupported(declared.group(1))
        ? Text.decode(bytes, Charset.forName(declared.group(1)))
        : Text.decode(bytes);
  }

  /** The root element of a text, which messages call {@code name}. */
  public static Element parse(String text, String name) {
    // The declaration has done its work, and blank lines before it would be an error.
    String body =
        DECLARATION.matcher(text).replaceFirst(found -> found.group().replaceAll("[^\n]", ""));
    Tree tree = new Tree(name);
    try {
      SAXParserFactory factory = SAXParserFactory.newDefaultInstance();
      factory.setFeature("http://xml.org/sax/features/external-general-entities", false);
      factory.setFeature("http://xml.org/sax/features/external-parameter-entities", false);
      factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
      XMLReader reader = factory.newSAXParser().getXMLReader();
      reader.setProperty("http://xml.org/sax/properties/declaration-handler", tree);
      reader.setProperty("http://apache.org/xml/properties/locale", Locale.ROOT);
      reader.setContentHandler(tree);
      reader.setErrorHandler(tree);
      reader.parse(new InputSource(new StringReader(body)));
      return tree.roots.getFirst();
    } catch (SAXException | IOException e) {
      String line = e instanceof SAXParseException at ? ":" + Math.max(1, at.getLineNumber()) : "";
      String problem = Text.printable(String.valueOf(e.getMessage()), 200);
      throw new BadInputException(name + line + ": malformed XML: " + problem, e);
    } catch (ParserConfigurationException e) {
      throw new IllegalStateException("the JDK's XML parser lacks a standard feature", e);
    }
  }

  /** An element whose end has not been read yet. */
  private record Open(
      int line, Map<String, String> attributes, List<Element> children, StringBuilder text) {}

  private static final class Tree extends DefaultHandler2 {
    private final String file;
    private final Deque<Open> open = new ArrayDeque<>();
    private final List<Element> roots = new ArrayList<>();
    private @Nullable Locator locator;
    private int elements;

    Tree(String file) {
      this.file = file;
    }

    @Override
    public void setDocumentLocator(Locator documentLocator) {
      locator = documentLocator;
    }

    @Override
    public void startElement(String uri, String localName, String name, Attributes given) {
      InputLimits.NESTING.check(open.size(), place());
      InputLimits.VALUES.check(++elements, place());
      Map<String, String> attributes = new HashMap<>();
      for (int i = 0; i < given.getLength(); i++) {
        attributes.put(given.getQName(i), given.getValue(i));
      }
      open.push(new Open(line(), attributes, new ArrayList<>(), new StringBuilder(0)));
    }

    @Override
    public void characters(char[] text, int start, int length) {
      open.getFirst().text().append(text, start, length);
    }

    @Override
    public void endElement(String uri, String localName, String name) {
      Open done = open.pop();
      String text = done.text().toString().strip();
      (open.isEmpty() ? roots : open.getFirst().children())
          .add(new Element(name, file, done.line(), done.attributes(), done.children(), text));
    }

    @Override
    public void internalEntityDecl(String name, String value) {
      skippedEntity(name);
    }

    @Override
    public void externalEntityDecl(String name, @Nullable String publicId, String systemId) {
      skippedEntity(name);
    }

    @Override
    public void skippedEntity(String name) {
      throw new BadInputException(
          place() + ": the entity " + Text.quote(name) + " is not read; write its text in place");
    }

    private int line() {
      return locator == null ? 1 : locator.getLineNumber();
    }

    private String place() {
      return file + ":" + line();
    }
  }
}
