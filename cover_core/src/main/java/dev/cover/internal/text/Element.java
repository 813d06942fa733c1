package dev.cover.internal.text;

import dev.cover.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * An XML element that knows where it was written.
 *
 * @param name with its prefix, if it has one
 * @param text the characters directly inside it
 */
public record Element(
    String name,
    String file,
    int line,
    Map<String, String> attributes,
    List<Element> children,
    String text) {

  /** File, line and name, such as {@code arm.urdf:12: <joint>}. */
  public String place() {
    return file + ":" + line + ": <" + name + ">";
  }

  /** A refusal of this element. */
  public BadInputException error(String problem) {
    return new BadInputException(place() + ": " + problem);
  }

  public List<Element> all(String childName) {
    return children.stream().filter(child -> child.name.equals(childName)).toList();
  }

  /** The child of that name, of which there may be one at most. */
  public Optional<Element> find(String childName) {
    List<Element> found = all(childName);
    if (found.size() > 1) {
      throw found.get(1).error("is repeated; it is also on line " + found.getFirst().line);
    }
    return found.stream().findFirst();
  }

  /** The child of that name, of which there must be exactly one. */
  public Element get(String childName) {
    return find(childName).orElseThrow(() -> error("needs a <" + childName + ">"));
  }

  /** This element and everything inside it, in the order written. */
  public List<Element> withDescendants() {
    List<Element> found = new ArrayList<>();
    collect(found);
    return found;
  }

  public Optional<String> findAttribute(String key) {
    return Optional.ofNullable(attributes.get(key));
  }

  /** An attribute that must be there. */
  public String attribute(String key) {
    return findAttribute(key).orElseThrow(() -> error("needs the attribute '" + key + "'"));
  }

  /** An attribute that must be a finite number. */
  public double number(String key) {
    return Numbers.parse(attribute(key), place() + " " + key);
  }

  /** The same, for one that may be left out. */
  public double number(String key, double otherwise) {
    return attributes.containsKey(key) ? number(key) : otherwise;
  }

  /** An attribute of three numbers. */
  public double[] triple(String key) {
    double[] numbers = Numbers.parseAll(attribute(key), place() + " " + key);
    if (numbers.length != 3) {
      throw error(key + " needs 3 numbers, but is " + Text.quote(attribute(key)));
    }
    return numbers;
  }

  /** The same, with {@code otherwise} thrice if it is left out. */
  public double[] triple(String key, double otherwise) {
    return attributes.containsKey(key)
        ? triple(key)
        : new double[] {otherwise, otherwise, otherwise};
  }

  /** The numbers in its text. */
  public double[] numbers() {
    return Numbers.parseAll(text, place());
  }

  private void collect(List<Element> found) {
    found.add(this);
    children.forEach(child -> child.collect(found));
  }
}
