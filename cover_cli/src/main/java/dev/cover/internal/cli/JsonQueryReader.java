package dev.cover.internal.cli;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.cover.BadInputException;
import dev.cover.internal.text.Numbers;
import dev.cover.internal.text.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;

/**
 * Reads one line of a batch. It must be JSON, not the YAML that scenes may be: there, a value that
 * was left out by mistake would read as null, and so as an obstacle that is absent.
 */
final class JsonQueryReader {
  /** Odd numbers are let through, so that the refusal can name the obstacle. */
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(JsonReadFeature.ALLOW_LEADING_ZEROS_FOR_NUMBERS)
          .enable(JsonReadFeature.ALLOW_LEADING_DECIMAL_POINT_FOR_NUMBERS)
          .enable(JsonReadFeature.ALLOW_LEADING_PLUS_SIGN_FOR_NUMBERS)
          .build();

  private static final int LONGEST_PROBLEM = 120;

  private final JsonParser in;
  private final Map<String, String> labels = new HashMap<>();

  private JsonQueryReader(JsonParser in) {
    this.in = in;
  }

  /** Throws {@link BadInputException} if the line is not a question. */
  static BatchLine parse(String line) {
    try (JsonParser in = FACTORY.createParser(line)) {
      JsonQueryReader reader = new JsonQueryReader(in);
      return new BatchLine(reader.input(), reader.labels);
    } catch (JsonProcessingException e) {
      // What follows the first clause is advice to programmers.
      String problem = e.getOriginalMessage().split(": | \\((for|start)", 2)[0];
      String column = e.getLocation() == null ? "" : " at column " + e.getLocation().getColumnNr();
      throw new BadInputException(
          "not valid JSON" + column + ": " + Text.printable(problem, LONGEST_PROBLEM), e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private QueryInput input() throws IOException {
    expect(
        in.nextToken() == JsonToken.START_OBJECT,
        "a question is an object, as {\"obstacles\": {\"NAME\": [x, y, z]}}");
    Map<String, QueryInput.Poses> obstacles = Map.of();
    double[] joints = null;
    QueryInput.InHand held = null;
    List<String> goals = List.of();
    List<String> grasps = List.of();
    List<String> spots = List.of();
    for (String key = in.nextFieldName(); key != null; key = in.nextFieldName()) {
      if (in.nextToken() != JsonToken.VALUE_NULL) {
        switch (key) {
          case "obstacles" -> obstacles = obstacles();
          case "joints" -> joints = numbers("joints");
          case "held" -> held = held();
          case "goals" -> goals = names(key);
          case "grasps" -> grasps = names(key);
          case "spots" -> spots = names(key);
          default -> label(key);
        }
      }
    }
    expect(in.nextToken() == null, "something follows the question; give one to a line");
    return new QueryInput(obstacles, joints, held, goals, grasps, spots);
  }

  private Map<String, QueryInput.Poses> obstacles() throws IOException {
    expect(in.isExpectedStartObjectToken(), "obstacles must map names to poses");
    Map<String, QueryInput.Poses> obstacles = new LinkedHashMap<>();
    for (String name = in.nextFieldName(); name != null; name = in.nextFieldName()) {
      obstacles.put(
          name, in.nextToken() == JsonToken.VALUE_NULL ? QueryInput.Poses.ABSENT : poses(name));
    }
    return obstacles;
  }

  /** One pose, or a list of them. */
  private QueryInput.Poses poses(String name) throws IOException {
    expectList(name);
    if (in.nextToken() != JsonToken.START_ARRAY && in.currentToken() != JsonToken.END_ARRAY) {
      return new QueryInput.Poses(List.of(rest(name)), false);
    }
    List<double[]> all = new ArrayList<>();
    for (; in.currentToken() != JsonToken.END_ARRAY; in.nextToken()) {
      all.add(numbers(name));
    }
    return new QueryInput.Poses(all, true);
  }

  private QueryInput.InHand held() throws IOException {
    String form = "held must be as {\"object\": \"NAME\", \"grasp\": \"NAME\", \"turn\": 0}";
    expect(in.isExpectedStartObjectToken(), form);
    Map<String, String> values = new HashMap<>();
    for (String key = in.nextFieldName(); key != null; key = in.nextFieldName()) {
      expect(
          in.nextToken().isScalarValue() && List.of("object", "grasp", "turn").contains(key), form);
      values.put(key, in.getText());
    }
    String object = values.get("object");
    String grasp = values.get("grasp");
    if (object == null || grasp == null) {
      throw new BadInputException(form);
    }
    return new QueryInput.InHand(
        object, grasp, Numbers.parse(values.getOrDefault("turn", "0"), "turn"));
  }

  private double[] numbers(String what) throws IOException {
    expectList(what);
    in.nextToken();
    return rest(what);
  }

  private void expectList(String what) throws IOException {
    if (!in.isExpectedStartArrayToken()) {
      throw new BadInputException(
          what + " is " + Text.quote(in.getText()) + ", but must be a list of numbers, or null");
    }
  }

  /** The numbers from the present one to the end of their list. */
  private double[] rest(String what) throws IOException {
    DoubleStream.Builder numbers = DoubleStream.builder();
    for (; in.currentToken() != JsonToken.END_ARRAY; in.nextToken()) {
      numbers.add(Numbers.parse(in.getText().strip(), what));
    }
    return numbers.build().toArray();
  }

  private void label(String key) throws IOException {
    labels.put(key, in.getText());
    in.skipChildren();
  }

  private List<String> names(String key) throws IOException {
    List<String> names = new ArrayList<>();
    if (in.isExpectedStartArrayToken()) {
      while (in.nextToken() == JsonToken.VALUE_STRING) {
        names.add(in.getText());
      }
    }
    expect(in.currentToken() == JsonToken.END_ARRAY, key + " must be a list of names");
    return names;
  }

  private static void expect(boolean holds, String otherwise) {
    if (!holds) {
      throw new BadInputException(otherwise);
    }
  }
}
