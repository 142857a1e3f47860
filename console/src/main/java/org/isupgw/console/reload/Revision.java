package org.isupgw.console.reload;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isupgw.config.Config;
import org.isupgw.config.Setting;

/** A configuration that runs or could run, and how it differs from the one before it. */
public final class Revision {
  private final Equipment equipment;
  private final Config config;
  private final Map<Part, Setting> parts;
  private final List<Change> changes = new ArrayList<>();
  private final List<String> restartNeeded = new ArrayList<>();

  private Revision(Equipment equipment, Config config, Map<Part, Setting> parts) {
    this.equipment = equipment;
    this.config = config;
    this.parts = parts;
  }

  public static Revision first(Config started) {
    return new Revision(new Equipment(started), started, Part.split(started.source().settings()));
  }

  /** As much of the file as can follow this revision without a restart. It changes nothing. */
  public Revision next(Config file) {
    Waiting waiting = new Waiting(equipment, config, file);
    Revision next = new Revision(equipment, waiting.merged(), new LinkedHashMap<>());
    Map<Part, Setting> written = Part.split(file.source().settings());
    for (Part part : Differences.union(written, parts)) {
      Optional<String> waits = waiting.reason(part);
      boolean restart = !part.canBeLive() || waits.isPresent();
      List<Change> found =
          new ArrayList<>(Differences.of(part, parts.get(part), written.get(part), restart));
      found.addAll(Tables.of(part, config, file, restart));
      next.changes.addAll(found);
      if (!part.canBeLive()) {
        found.forEach(change -> next.restartNeeded.add(change.key()));
      } else if (restart && (!found.isEmpty() || !part.key().equals(Part.ROUTES))) {
        next.restartNeeded.add(part + ": " + waits.orElseThrow());
      }
      Setting kept = (restart ? parts : written).get(part);
      if (kept != null) {
        next.parts.put(part, kept);
      }
    }
    return next;
  }

  public Config config() {
    return config;
  }

  /** As written, and as they are in force. */
  Map<Part, Setting> parts() {
    return parts;
  }

  /** Also those that wait for a restart. */
  public List<Change> changes() {
    return List.copyOf(changes);
  }

  /** The keys that need a restart; and the parts that wait for it, each with the reason. */
  public List<String> restartNeeded() {
    return List.copyOf(restartNeeded);
  }
}
