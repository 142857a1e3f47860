package org.isupgw.db;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * That a data folder takes its sequence numbers from the database. One that has been a member's
 * goes on so as a single node, since the numbers in its journal are not those of the series.
 *
 * @param alone whether it runs as a single node now, to which the lease means nothing
 * @param dropped the last record that had left the journal when the folder became a member's
 * @param taken the last number that the folder had given until then
 */
record Membership(String node, String member, boolean alone, long dropped, long taken) {
  /** Stands for the node in a member's journal, so that no reader trusts the numbers there. */
  static final String PROVISIONAL = "";

  private static final String FILE = "pair-series.json";
  private static final int FORMAT = 1;

  /**
   * Notes it in the folder if that is new to the pair.
   *
   * @param member null for a single node
   * @return null for a single node that has never been a member
   */
  static @Nullable Membership of(
      Path dataDir, Segments segments, String node, @Nullable String member) throws IOException {
    Path file = dataDir.resolve(FILE);
    Membership before = Files.notExists(file) ? null : read(file);
    String name = member == null && before != null ? before.member : member;
    if (name == null) {
      return null;
    }
    Membership now;
    if (before != null && before.node.equals(node)) {
      now = new Membership(node, name, member == null, before.dropped, before.taken);
    } else {
      Recovery single = Recovery.of(segments, node);
      Numbering taken = single.taken();
      now =
          new Membership(
              node, name, member == null, single.dropped(), taken == null ? 0 : taken.calls());
    }
    if (before == null || !before.node.equals(node) || !before.member.equals(name)) {
      now.write(file);
    }
    return now;
  }

  /** The arguments that the statements on the series share. */
  Map<String, Object> names() {
    return Map.of("node", node, "member", member, "alone", alone, "taken", taken);
  }

  /** For a folder that has left the pair's database. */
  static void end(Path dataDir) throws IOException {
    Files.deleteIfExists(dataDir.resolve(FILE));
  }

  private static Membership read(Path file) throws IOException {
    JsonNode fields;
    try {
      fields = RecordJson.parse(new String(Files.readAllBytes(file), UTF_8)).object();
    } catch (IllegalArgumentException e) {
      // That the file is there says most, and it is written anew.
      return new Membership(PROVISIONAL, "", true, 0, 0);
    }
    if (fields.path("format").asInt() > FORMAT) {
      throw new NewerFormatException(file + " has format " + fields.path("format"), FORMAT);
    }
    return new Membership(
        fields.path("node").asText(),
        fields.path("member").asText(),
        true,
        fields.path("dropped").asLong(),
        fields.path("taken").asLong());
  }

  private void write(Path file) throws IOException {
    byte[] json =
        RecordJson.object(
            out -> {
              out.writeNumberField("format", FORMAT);
              out.writeStringField("node", node);
              out.writeStringField("member", member);
              out.writeNumberField("dropped", dropped);
              out.writeNumberField("taken", taken);
            });
    Disk.replace(file, out -> out.write(json));
  }
}
