package org.isupgw.config;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.yaml.snakeyaml.nodes.MappingNode;

/** One file being read: the sections opened so far, and the errors found in them. */
final class Document {
  /** Past these the file is not a configuration with mistakes, and reading on only takes memory. */
  private static final int MOST_ERRORS = 1000;

  private static final int MOST_SECTIONS = 200_000;

  private final String file;
  private final MappingNode tree;
  private final YamlSource source;
  private final List<Section> sections = new ArrayList<>();
  private final Set<ConfigError> errors = new LinkedHashSet<>();
  private final Set<ConfigError> warnings = new LinkedHashSet<>();
  private final Map<String, String> spellings = new HashMap<>();
  private final List<ConfigError> elsewhere = new ArrayList<>();
  private final Variables variables;
  private final Inputs inputs;

  /** Throws if the text is not YAML. */
  static Document parse(String file, String text, Variables variables, Inputs inputs)
      throws ConfigException {
    String tidy = ConfigText.tidy(text);
    MappingNode tree = YamlTree.parse(file, tidy);
    return new Document(file, tree, new YamlSource(tidy, tree), variables, inputs);
  }

  private Document(
      String file, MappingNode tree, YamlSource source, Variables variables, Inputs inputs) {
    this.file = file;
    this.tree = tree;
    this.source = source;
    this.variables = variables;
    this.inputs = inputs;
  }

  /** For a further walk through the same file. */
  Document again() {
    return new Document(file, tree, source, variables, inputs);
  }

  YamlSource source() {
    return source;
  }

  Inputs inputs() {
    return inputs;
  }

  Variables variables() {
    return variables;
  }

  void asked(String key) {
    spellings.putIfAbsent(key.toLowerCase(Locale.ROOT), key);
  }

  /** A key in the letter case that its reader gives it. */
  String spelling(String key) {
    return spellings.getOrDefault(key.toLowerCase(Locale.ROOT), key);
  }

  Section root() {
    return new Section(new Place(this, YamlTree.line(tree), ""), tree);
  }

  void opened(Section section) {
    sections.add(section);
  }

  /** Aliases of aliases can make a small file stand for millions of sections. */
  boolean isFull() {
    return sections.size() > MOST_SECTIONS || errors.size() >= MOST_ERRORS;
  }

  void add(Place place, String problem, String mend) {
    if (errors.size() < MOST_ERRORS) {
      errors.add(new ConfigError(file, place.line(), place.path(), problem, mend));
    }
  }

  void warn(Place place, String problem, String mend) {
    if (warnings.size() < MOST_ERRORS) {
      warnings.add(new ConfigError(file, place.line(), place.path(), problem, mend));
    }
  }

  /** Notes the warnings of a file that this one names. */
  void warnAll(List<ConfigError> others) {
    others.stream().limit(MOST_ERRORS - warnings.size()).forEach(warnings::add);
  }

  List<ConfigError> warnings() {
    return List.copyOf(warnings);
  }

  /** Notes the errors of a file that this one names. They follow its own. */
  void addAll(ConfigException other) {
    elsewhere.addAll(other.errors());
  }

  /** Reports the keys that nothing has asked for, and throws if there is any error at all. */
  void finish() throws ConfigException {
    sections.forEach(Section::reportKeys);
    List<ConfigError> found = new ArrayList<>(errors);
    found.sort(Comparator.comparingInt(ConfigError::line));
    if (isFull()) {
      found.add(
          new ConfigError(
              file, 0, "", "too many errors or entries to read on", "mend or remove some"));
    }
    found.addAll(elsewhere);
    if (!found.isEmpty()) {
      throw new ConfigException(found);
    }
  }
}
