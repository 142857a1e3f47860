package org.isupgw.console.reload;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.isupgw.config.Config;
import org.isupgw.config.ConfigError;
import org.isupgw.config.ConfigException;
import org.isupgw.config.ConfigLoader;
import org.isupgw.config.RestartKeys;
import org.isupgw.config.Setting;
import org.isupgw.config.SettingsText;
import org.isupgw.config.Source;

/**
 * Makes a kept version a configuration again. What is not kept comes from the present: secrets,
 * variables, certificates, announcements, and the keys that need a restart.
 *
 * @param number of the version
 */
record Rollback(long number, Sealed sealed, VersionFiles files) {
  static Rollback to(long number, VersionFiles files) throws Refused {
    try {
      return new Rollback(number, files.read(number).sealed(), files);
    } catch (IOException e) {
      throw new Refused(String.valueOf(e.getMessage()));
    }
  }

  /**
   * Loads and checks it as if it stood in the present's file.
   *
   * @param secrets where to look for each secret, in this order
   */
  Config load(Source present, List<Setting.Keys> secrets) throws Refused {
    List<String> unknown = unknownSecrets(secrets);
    if (!unknown.isEmpty()) {
      String line =
          "version %d: %s: this secret is not kept, and the present configuration no longer has it;"
              + " copy the entry from the version's text into the file, with its secret";
      throw new Refused(unknown.stream().map(key -> line.formatted(number, key)).toList());
    }
    Map<String, Setting.Text> known = secrets(secrets);
    Setting.Keys old =
        Leaves.map(
            live(),
            (key, text) -> isMasked(key, text) ? known.getOrDefault(key, text) : shown(text));
    Setting.Keys all = RestartKeys.keep(present.settings(), old);
    String text = SettingsText.of(Leaves.map(all, (key, value) -> written(value)));
    Path file = present.file().orElseThrow();
    try {
      return ConfigLoader.load(file, text, this::table);
    } catch (ConfigException e) {
      throw new Refused(lines(e.errors(), file));
    }
  }

  /** Without the name and the lines of the file, which says something else. */
  List<String> lines(List<ConfigError> errors, Path file) {
    return errors.stream()
        .map(
            it ->
                it.file().equals(file.toString())
                    ? new ConfigError("version " + number, 0, it.key(), it.problem(), it.mend())
                    : it)
        .map(ConfigError::toString)
        .toList();
  }

  /** The keys of its secrets that none of these has. */
  List<String> unknownSecrets(List<Setting.Keys> present) {
    Map<String, Setting.Text> known = secrets(present);
    List<String> unknown = new ArrayList<>();
    Leaves.find(live(), Setting.Text::holdsSecret)
        .forEach(
            (key, text) -> {
              if (isMasked(key, text) && !known.containsKey(key)) {
                unknown.add(key);
              }
            });
    return unknown;
  }

  /** The keys that had another secret, variable or certificate then, and cannot get it back. */
  List<String> notRestored(Sealed inForce) {
    Map<String, Setting.Text> now = Leaves.find(inForce.settings(), text -> true);
    Map<String, String> tables = sealed.digests();
    List<String> keys = new ArrayList<>();
    Leaves.find(live(), text -> !text.equals(Sealed.plain(text.shown())))
        .forEach(
            (key, then) -> {
              Setting.Text present = now.get(key);
              if (present != null
                  && !tables.containsKey(then.shown())
                  && (isMasked(key, then) || present.shown().equals(then.shown()))
                  && !present.identity().equals(then.identity())) {
                keys.add(key);
              }
            });
    return keys;
  }

  /** Stands for all that a rollback would restore of these files, so it holds no secret. */
  static String digest(Source source) {
    Setting.Keys shown = Leaves.map(live(source.settings()), (key, text) -> shown(text));
    Hasher digest = Hashing.sha256().newHasher().putString(shown.identity(), UTF_8);
    new TreeMap<>(source.tables()).values().forEach(it -> digest.putString(it.digest(), UTF_8));
    return digest.hash().toString();
  }

  private Optional<InputStream> table(String name) throws IOException {
    for (Version.Table table : sealed.tables()) {
      if (table.name().equals(name)) {
        return Optional.of(files.table(table).open());
      }
    }
    return Optional.empty();
  }

  private Setting.Keys live() {
    return live(sealed.settings());
  }

  private static Setting.Keys live(Setting.Keys settings) {
    return RestartKeys.keep(new Setting.Keys(Map.of()), settings);
  }

  private static Map<String, Setting.Text> secrets(List<Setting.Keys> present) {
    Map<String, Setting.Text> known = new HashMap<>();
    present.forEach(it -> Leaves.find(it, Setting.Text::holdsSecret).forEach(known::putIfAbsent));
    return known;
  }

  /** A description can do without what looked like a password in it. */
  private static boolean isMasked(String key, Setting.Text text) {
    return text.isMasked() && !key.endsWith("description");
  }

  private static Setting.Text shown(Setting.Text text) {
    return Sealed.plain(text.shown());
  }

  private static Setting.Text written(Setting.Text text) {
    return Sealed.plain(text.isMasked() ? text.value().replace("${", "$${") : text.shown());
  }
}
