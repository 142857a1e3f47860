package org.isupgw.config;

import static java.util.stream.Collectors.joining;

import java.util.List;

/** A configuration cannot be used. The message has one line for each error. */
public final class ConfigException extends Exception {
  private static final long serialVersionUID = 1;

  private final transient List<ConfigError> errors;

  ConfigException(List<ConfigError> errors) {
    super(errors.stream().map(ConfigError::toString).collect(joining("\n")));
    this.errors = List.copyOf(errors);
  }

  ConfigException(String file, int line, String problem, String mend) {
    this(List.of(new ConfigError(file, line, "", problem, mend)));
  }

  /** All of them, in the order of the file. */
  public List<ConfigError> errors() {
    return errors;
  }
}
