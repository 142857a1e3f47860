package org.isupgw.config;

import java.util.List;
import java.util.Map;

/** The keys that a reload cannot change: they say where the calls and their records are stored. */
public final class RestartKeys {
  private static final List<String> ALL =
      List.of("dataDir", "pair", "records.database", "node.name");

  private static final List<String> NAME = path("node.name");
  private static final String DESCRIPTION = "description";

  private RestartKeys() {}

  /** Whether it is one of them, or below one, as {@code pair.lease} is. */
  public static boolean cover(String key) {
    return !key.endsWith("." + DESCRIPTION)
        && ALL.stream()
            .anyMatch(
                own -> key.equals(own) || key.startsWith(own + ".") || key.startsWith(own + "["));
  }

  /**
   * Whether the file gives the node another name only because the default follows its point code.
   */
  public static boolean renamesByDefault(Config running, Config file) {
    return !hasSameName(running, file)
        && running.source().settings().get(NAME).isEmpty()
        && file.source().settings().get(NAME).isEmpty();
  }

  /** What runs, with the node's name written as in the file if that is the same name. */
  public static Setting.Keys spelledAs(Config running, Config file) {
    Setting.Keys settings = running.source().settings();
    return hasSameName(running, file)
        ? settings.with(NAME, file.source().settings().get(NAME))
        : settings;
  }

  /** All of the file, but for these keys, which stay as they run. */
  public static Config keep(Config running, Config file) {
    Source source = file.source();
    Setting.Keys settings = keep(spelledAs(running, file), source.settings());
    for (String key : ALL) {
      List<String> path = path(key + "." + DESCRIPTION);
      if (settings.get(path(key)).isPresent() && source.settings().get(path(key)).isPresent()) {
        settings = settings.with(path, source.settings().get(path));
      }
    }
    return Copies.with(
        file,
        Map.of(
            "dataDir",
            running.dataDir(),
            "pair",
            running.pair(),
            "records",
            Copies.with(file.records(), Map.of("database", running.records().database())),
            "node",
            Copies.with(file.node(), Map.of("name", running.node().name())),
            "source",
            new Source(source.file(), settings, source.tables())));
  }

  /** The same for what is written. */
  public static Setting.Keys keep(Setting.Keys running, Setting.Keys file) {
    Setting.Keys kept = file;
    for (String key : ALL) {
      List<String> path = path(key);
      kept = kept.with(path, running.get(path));
    }
    return kept;
  }

  private static boolean hasSameName(Config one, Config other) {
    return one.node().name().equals(other.node().name());
  }

  private static List<String> path(String key) {
    return List.of(key.split("\\.", -1));
  }
}
