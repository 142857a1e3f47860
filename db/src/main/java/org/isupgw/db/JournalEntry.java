package org.isupgw.db;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.DateTimeException;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * One entry of journal format 1: the octet 0x1E, the CRC-32C of the JSON as 8 hex digits, a space,
 * a JSON object and a line feed. JSON holds neither delimiter, so a reader finds the next entry
 * after any damage, and no text from a call can pass for one.
 */
sealed interface JournalEntry {
  byte START = 0x1E;
  byte END = '\n';
  int CHECKSUM_LENGTH = 8;

  /** The first entry of a segment. It carries the numbering on when older segments are gone. */
  record Header(String node, Numbering taken) implements JournalEntry {
    byte[] encode() {
      Map<String, Object> fields =
          Map.of("node", node, "next", taken.calls() + 1, "interims", taken.interims());
      return frame(RecordJson.write(new TreeMap<>(fields)));
    }
  }

  /** A call record. */
  record Call(StoredRecord record) implements JournalEntry {
    byte[] encode() {
      return frame(RecordJson.write(record));
    }
  }

  /** An {@link OpenCall}. Only a start after a crash needs the content, so it is parsed late. */
  record Open(String json) implements JournalEntry {
    private static final String PREFIX = "{\"open\":";

    static byte[] encode(OpenCall open) {
      Map<String, @Nullable Object> fields = new LinkedHashMap<>();
      fields.put("open", open.uptimeMs());
      fields.putAll(RecordJson.fields(new StoredRecord("", 0, open.call())));
      fields.values().removeIf(Objects::isNull);
      return frame(RecordJson.write(fields));
    }

    OpenCall parse() {
      RecordJson fields = RecordJson.parse(json);
      return new OpenCall(fields.toRecord().call(), fields.object().path("open").asLong());
    }
  }

  /** The gateway lived at this time, and every call that had ended by then is written as such. */
  record Alive(long uptimeMs) implements JournalEntry {
    private static final String PREFIX = "{\"alive\":";

    byte[] encode() {
      return frame(PREFIX + uptimeMs + "}");
    }
  }

  /**
   * A call record as recovery needs it. Its fields are found as text, which is far quicker than
   * parsing; since quotes within JSON strings are escaped, no text from a call can pass for a key.
   */
  record Skimmed(String json) implements JournalEntry {
    private static final String PREFIX = "{\"id\":";
    private static final String SEQUENCE = ",\"sequence\":";

    long sequence() {
      int start = json.indexOf(SEQUENCE) + SEQUENCE.length();
      return Long.parseLong(json, start, json.indexOf(',', start), 10);
    }

    boolean isOf(String node) {
      return json.contains(",\"node\":" + RecordJson.quote(node) + SEQUENCE);
    }
  }

  /** The id in a record or an open call, as it is written there. */
  static String idIn(String json) {
    int start = json.indexOf("\"id\":");
    int end = start + "\"id\":\"".length();
    while (json.charAt(end) != '"') {
      end += json.charAt(end) == '\\' ? 2 : 1;
    }
    return json.substring(start, end);
  }

  /** Octets that are no entry. */
  record Damage() implements JournalEntry {}

  /** Decodes what stood between two delimiters. */
  static JournalEntry decode(byte[] octets, int length, boolean skim) {
    int json = CHECKSUM_LENGTH + 1;
    if (length <= json
        || !checksum(octets, json, length - json)
            .equals(new String(octets, 0, CHECKSUM_LENGTH, US_ASCII))) {
      return new Damage();
    }
    try {
      String text = new String(octets, json, length - json, UTF_8);
      return skim && text.startsWith(Skimmed.PREFIX) ? new Skimmed(text) : parse(text);
    } catch (IllegalArgumentException | DateTimeException e) {
      return new Damage();
    }
  }

  private static JournalEntry parse(String json) {
    if (json.startsWith(Open.PREFIX)) {
      return new Open(json);
    }
    RecordJson fields = RecordJson.parse(json);
    JsonNode object = fields.object();
    if (json.startsWith(Alive.PREFIX)) {
      return new Alive(object.path("alive").asLong());
    }
    if (object.has("next")) {
      return new Header(
          object.path("node").asText(),
          new Numbering(object.path("next").asLong() - 1, object.path("interims").asLong()));
    }
    return new Call(fields.toRecord());
  }

  private static byte[] frame(String json) {
    byte[] octets = json.getBytes(UTF_8);
    return ((char) START + checksum(octets, 0, octets.length) + ' ' + json + (char) END)
        .getBytes(UTF_8);
  }

  private static String checksum(byte[] octets, int offset, int length) {
    CRC32C crc = new CRC32C();
    crc.update(octets, offset, length);
    return HexFormat.of().toHexDigits((int) crc.getValue());
  }
}
