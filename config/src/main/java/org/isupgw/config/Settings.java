package org.isupgw.config;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.ScalarNode;

/** Writes down all that a sound file says, whichever section reads it. */
final class Settings {
  private static final String MASK = "(secret)";
  private static final Pattern SECRET_KEY =
      Pattern.compile("(?i).*(password|secret|token|passphrase|authKey|captureKey)");

  /** As a URL has them: user:password@host, and password= among its parameters. */
  private static final Pattern SECRET_IN_URL =
      Pattern.compile("(?is)(?<=//[^/:@]{0,200}:)[^/]*(?=@)|(?<=(?:password|pwd)=).*");

  private static final Pattern ONLY_VARIABLE = Pattern.compile("\\$\\{\\w+}");

  /** Their files are read with the configuration, so new contents are a change. */
  private static final Set<String> FILE_KEYS =
      Set.of("file", "portability", "certificate", "key", "ca", "announcements");

  private final Document document;
  private final Path baseDir;

  private Settings(Document document, Path baseDir) {
    this.document = document;
    this.baseDir = baseDir;
  }

  static Setting.Keys of(Document document, MappingNode root, Path baseDir) {
    return new Settings(document, baseDir).keys(document.again().root(root));
  }

  private Setting.Keys keys(Section section) {
    Map<String, Setting> all = new LinkedHashMap<>();
    for (String written : section.keys()) {
      String key = document.spelling(written);
      setting(key, section.optional(written)).ifPresent(setting -> all.put(key, setting));
    }
    return new Setting.Keys(all);
  }

  private Optional<Setting> setting(String key, Value value) {
    if (!value.isPresent()) {
      return Optional.empty();
    }
    if (value.hasKeys()) {
      return Optional.of(keys(value.section()));
    }
    if (value.node() instanceof ScalarNode scalar) {
      return value.as(text -> text(key, scalar.getValue().strip(), text));
    }
    List<Setting> items = new ArrayList<>();
    value.items().forEach(item -> setting(key, item).ifPresent(items::add));
    return Optional.of(items.size() == 1 ? items.get(0) : new Setting.Items(items));
  }

  private Setting text(String key, String written, String value) {
    boolean secret = SECRET_KEY.matcher(key).matches();
    boolean masked = secret && !ONLY_VARIABLE.matcher(written).matches();
    String shown = masked ? MASK : SECRET_IN_URL.matcher(written).replaceAll(MASK);
    return new Setting.Text(
        shown,
        value,
        FILE_KEYS.contains(key) ? contents(value) : "",
        secret || SECRET_IN_URL.matcher(value).find());
  }

  private String contents(String name) {
    try {
      Path path = baseDir.resolve(name);
      if (!Files.isDirectory(path)) {
        return checksum(path);
      }
      StringBuilder all = new StringBuilder();
      try (Stream<Path> files = Files.list(path)) {
        for (Path file : files.filter(AnnouncementFolder::isWav).sorted().toList()) {
          all.append(file.getFileName()).append(checksum(file));
        }
      }
      return all.toString();
    } catch (IOException | InvalidPathException e) {
      // The key's own reader has reported any file that it needs, so this value names none.
      return "";
    }
  }

  private static String checksum(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      return "";
    }
    CRC32C sum = new CRC32C();
    try (InputStream in = new CheckedInputStream(Files.newInputStream(file), sum)) {
      return "#" + in.transferTo(OutputStream.nullOutputStream()) + "-" + sum.getValue();
    }
  }
}
