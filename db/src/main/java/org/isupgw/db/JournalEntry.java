package org.isupgw.db;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.DateTimeException;
import java.util.HexFormat;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.CRC32C;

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
  record Header(String node, long nextSequence) implements JournalEntry {
    byte[] encode() {
      return frame(RecordJson.write(new TreeMap<>(Map.of("node", node, "next", nextSequence))));
    }
  }

  /** A call record. */
  record Call(StoredRecord record) implements JournalEntry {
    byte[] encode() {
      return frame(RecordJson.write(record));
    }
  }

  /** Octets that are no entry. */
  record Damage() implements JournalEntry {}

  /** Decodes what stood between two delimiters. */
  static JournalEntry decode(byte[] octets, int length) {
    int json = CHECKSUM_LENGTH + 1;
    if (length <= json
        || !checksum(octets, json, length - json)
            .equals(new String(octets, 0, CHECKSUM_LENGTH, US_ASCII))) {
      return new Damage();
    }
    try {
      RecordJson fields = RecordJson.parse(new String(octets, json, length - json, UTF_8));
      return fields.object().has("next")
          ? new Header(fields.object().path("node").asText(), fields.object().path("next").asLong())
          : new Call(fields.toRecord());
    } catch (IllegalArgumentException | DateTimeException e) {
      return new Damage();
    }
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
