package dev.cover.internal.ros.parameters;

import dev.cover.BadInputException;
import dev.cover.internal.ros.rcl.ParameterType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** The checked value of every declared parameter. Immutable. */
public final class ParameterValues {
  private final Map<String, Parameter> declared;
  private final Map<String, Object> values;

  private ParameterValues(Map<String, Parameter> declared, Map<String, Object> values) {
    this.declared = declared;
    this.values = values;
  }

  /**
   * The defaults, with those overrides that name a declared parameter.
   *
   * @throws BadInputException if a value is of the wrong type or out of range
   */
  public static ParameterValues initial(List<Parameter> parameters, Map<String, Object> overrides) {
    Map<String, Parameter> declared = new TreeMap<>();
    Map<String, Object> values = new HashMap<>();
    for (Parameter parameter : parameters) {
      String name = parameter.name();
      declared.put(name, parameter);
      values.put(name, parameter.checked(overrides.getOrDefault(name, parameter.initial())));
    }
    return new ParameterValues(declared, values);
  }

  /** A copy with changes that come while the node runs. */
  ParameterValues with(Map<String, Object> changes) {
    Map<String, Object> changed = new HashMap<>(values);
    changes.forEach(
        (name, value) -> {
          Parameter parameter = declared.get(name);
          if (parameter == null) {
            throw new BadInputException("unknown parameter " + name + ": the node has " + names());
          }
          if (parameter.readOnly()) {
            throw new BadInputException(name + " is read-only; set it when the node starts");
          }
          changed.put(name, parameter.checked(value));
        });
    return new ParameterValues(declared, changed);
  }

  public List<String> names() {
    return List.copyOf(declared.keySet());
  }

  public boolean flag(Parameter parameter) {
    return (Boolean) get(parameter.name());
  }

  public double number(Parameter parameter) {
    return ((Number) get(parameter.name())).doubleValue();
  }

  public String text(Parameter parameter) {
    return (String) get(parameter.name());
  }

  public List<String> texts(Parameter parameter) {
    return ((List<?>) get(parameter.name())).stream().map(String::valueOf).toList();
  }

  /** {@link ParameterType#OTHER} for a name that is not declared. */
  Object get(String name) {
    return values.getOrDefault(name, ParameterType.OTHER);
  }

  Optional<Parameter> declaration(String name) {
    return Optional.ofNullable(declared.get(name));
  }
}
