package org.isupgw.console.reload;

import java.util.List;
import org.isupgw.config.Config;
import org.isupgw.config.RestartKeys;

/** A configuration that runs or could run, and how it differs from the one before it. */
public final class Revision {
  private final Config config;
  private final Changes changes;

  private Revision(Config config, Changes changes) {
    this.config = config;
    this.changes = changes;
  }

  public static Revision first(Config started) {
    return new Revision(started, new Changes());
  }

  /** The file, but for the keys that need a restart. It changes nothing. */
  public Revision next(Config file) {
    Changes found = new Changes();
    Differences.compare(RestartKeys.spelledAs(config, file), file.source().settings(), found);
    if (RestartKeys.renamesByDefault(config, file)) {
      found.addSetting("node.name", config.node().name(), file.node().name());
    }
    Tables.compare(config, file, found);
    return new Revision(RestartKeys.keep(config, file), found);
  }

  public Config config() {
    return config;
  }

  /** Also those that need a restart. A long table has its first rows, and a count. */
  public List<Change> changes() {
    return changes.list();
  }

  Changes found() {
    return changes;
  }

  /** The keys that need a restart. */
  public List<String> restartNeeded() {
    return changes().stream().filter(Change::restart).map(Change::key).toList();
  }
}
