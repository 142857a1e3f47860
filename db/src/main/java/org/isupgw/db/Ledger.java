package org.isupgw.db;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * How far a node's records have gone into billing files. It is kept in the data folder, since
 * billing takes the files themselves away.
 *
 * @param pending the last file, while it is not known to have been renamed into place
 */
record Ledger(Numbering filed, @Nullable Path pending) {
  private static final int FORMAT = 1;

  static Path path(Path dataDir, String node) {
    return dataDir.resolve("billing-" + inFileName(node) + ".json");
  }

  static String inFileName(String node) {
    return URLEncoder.encode(node, UTF_8).replace("*", "%2A").replaceFirst("^\\.", "%2E");
  }

  static Ledger read(Path file) throws IOException {
    if (Files.notExists(file)) {
      return new Ledger(Numbering.NONE, null);
    }
    JsonNode fields;
    try {
      fields = RecordJson.parse(new String(Files.readAllBytes(file), UTF_8)).object();
    } catch (IllegalArgumentException e) {
      throw damaged(file);
    }
    if (fields.path("format").asInt() > FORMAT) {
      throw new NewerFormatException(file + " has format " + fields.path("format"), FORMAT);
    }
    if (!fields.path("calls").isIntegralNumber() || !fields.path("interims").isIntegralNumber()) {
      throw damaged(file);
    }
    String pending = fields.path("pending").asText("");
    return new Ledger(
        new Numbering(fields.path("calls").asLong(), fields.path("interims").asLong()),
        pending.isEmpty() ? null : Path.of(pending));
  }

  void write(Path file) throws IOException {
    Map<String, Object> fields =
        Map.of(
            "format",
            FORMAT,
            "calls",
            filed.calls(),
            "interims",
            filed.interims(),
            "pending",
            pending == null ? "" : pending.toString());
    byte[] json = (RecordJson.write(new TreeMap<>(fields)) + "\n").getBytes(UTF_8);
    Disk.replace(file, out -> out.write(json));
  }

  private static IOException damaged(Path file) {
    return new IOException(file + " is damaged; docs/billing.md says how to write it anew");
  }
}
