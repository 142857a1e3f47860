package org.isupgw.db;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.ObjLongConsumer;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * One entry of journal format 1 or 2: the octet 0x1E, the CRC-32C of the JSON as 8 hex digits, a
 * space, a JSON object and a line feed. JSON holds neither delimiter, so a reader finds the next
 * entry after any damage, and no text from a call can pass for one.
 *
 * <p>Most entries are of no use to their reader, so these stay text until they are asked.
 */
sealed interface JournalEntry {
  byte START = 0x1E;
  byte END = '\n';
  int CHECKSUM_LENGTH = 8;

  /**
   * The first entry of a segment. It carries the numbering on when older segments are gone.
   *
   * @param schema that of the database, in the release that wrote it; 0 in format 1
   * @param needs no older segment has an open call or a kept value; 0 in format 1
   */
  record Header(String node, Numbering taken, int schema, long needs) implements JournalEntry {
    byte[] encode() {
      return frame(
          out -> {
            out.writeNumberField("interims", taken.interims());
            out.writeNumberField("next", taken.calls() + 1);
            out.writeStringField("node", node);
            out.writeNumberField("schema", schema);
            out.writeNumberField("needs", needs);
          });
    }
  }

  /** A call record. It is whole, so that damage to no other entry can cost a call its record. */
  record Call(StoredRecord record) implements JournalEntry {
    byte[] encode() {
      return frame(out -> RecordJson.writeChanges(null, record, out));
    }
  }

  /** A call record as recovery needs it. */
  record Skimmed(String json) implements JournalEntry {
    private static final String PREFIX = "{\"id\":";

    String id() {
      return JsonText.text(json, PREFIX);
    }

    long sequence() {
      return JsonText.number(json, ",\"sequence\":");
    }

    boolean isOf(String node) {
      return JsonText.text(json, ",\"node\":").equals(node);
    }
  }

  /** The note of an open call in format 1: its time, and beside that the fields of its record. */
  record Open(String json) implements JournalEntry {
    private static final String PREFIX = "{\"open\":";

    String id() {
      return JsonText.text(json, ",\"id\":");
    }

    Note parse() {
      CallRecord record = RecordJson.parse(json).toRecord().call();
      return Note.ofCall(record, null, JsonText.number(json, PREFIX));
    }
  }

  /** A {@link Note}, whole or as a difference. {@link NoteEncoder} says what it holds. */
  record Noted(String json) implements JournalEntry {
    private static final String WHOLE = "{\"whole\":";
    private static final String CHANGE = "{\"change\":";
    private static final String SEEN = ",\"seen\":{";
    private static final String RECORD = ",\"record\":{";
    private static final String STATE = ",\"state\":{";

    boolean isWhole() {
      return json.startsWith(WHOLE);
    }

    String key() {
      return JsonText.text(json, isWhole() ? WHOLE : CHANGE);
    }

    long step() {
      return JsonText.number(json, ",\"step\":");
    }

    long run() {
      return JsonText.number(json, ",\"run\":");
    }

    long atMs() {
      return JsonText.number(json, ",\"at\":");
    }

    /** The last sign of life of a call that was carried over and not adopted. */
    @Nullable Sign seen() {
      int start = json.indexOf('{', json.indexOf(",\"at\":")) + 1 - SEEN.length();
      return json.startsWith(SEEN, start) ? Sign.read(objectAt(start, SEEN)) : null;
    }

    JsonNode record() {
      return objectAt(json.indexOf(RECORD), RECORD);
    }

    /** No member of a record is an object of that name, and the record comes first. */
    boolean bringsState() {
      return json.contains(STATE);
    }

    boolean endsState() {
      return isWhole() ? !bringsState() : json.endsWith(",\"state\":null}");
    }

    JsonNode state() {
      return objectAt(json.indexOf(STATE), STATE);
    }

    private JsonNode objectAt(int start, String name) {
      return RecordJson.parse(json.substring(start + name.length() - 1)).object();
    }
  }

  /** A {@link Sign}, with the {@link Receipts} that are due. */
  record Alive(String json) implements JournalEntry {
    private static final String PREFIX = "{\"alive\":";
    private static final String RUN = ",\"run\":";

    static byte[] encode(Sign sign, long run, Map<String, Long> receipts) {
      return frame(
          out -> {
            sign.writeFields(out);
            out.writeNumberField("run", run);
            if (!receipts.isEmpty()) {
              out.writeObjectField("steps", receipts);
            }
          });
    }

    Sign sign() {
      return Sign.read(RecordJson.parse(json).object());
    }

    /** Format 1 does not tell its runs apart. */
    long run() {
      return json.contains(RUN) ? JsonText.number(json, RUN) : 0;
    }

    void forEachReceipt(ObjLongConsumer<String> action) {
      JsonText.forEachNumber(json, ",\"steps\":{", action);
    }
  }

  /** From here on, the signs of life of that run are those of these calls and kept values too. */
  record Adopted(List<String> keys, long run) implements JournalEntry {
    byte[] encode() {
      return frame(
          out -> {
            out.writeObjectField("adopted", keys);
            out.writeNumberField("run", run);
          });
    }
  }

  /**
   * The starts in a row that took survivors and came to no good end.
   *
   * @param inHand the id of the call that the last of them was restoring
   */
  record Starts(int count, @Nullable String inHand) implements JournalEntry {
    static final Starts NONE = new Starts(0, null);

    byte[] encode() {
      return frame(
          out -> {
            out.writeNumberField("starts", count);
            if (inHand != null) {
              out.writeStringField("inHand", inHand);
            }
          });
    }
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
    if (json.startsWith(Noted.WHOLE) || json.startsWith(Noted.CHANGE)) {
      return new Noted(json);
    }
    if (json.startsWith(Alive.PREFIX)) {
      return new Alive(json);
    }
    if (json.startsWith(Open.PREFIX)) {
      return new Open(json);
    }
    RecordJson fields = RecordJson.parse(json);
    JsonNode object = fields.object();
    if (object.has("next")) {
      return new Header(
          object.path("node").asText(),
          new Numbering(object.path("next").asLong() - 1, object.path("interims").asLong()),
          object.path("schema").asInt(),
          object.path("needs").asLong());
    }
    if (object.has("adopted")) {
      List<String> keys = new ArrayList<>();
      object.path("adopted").forEach(key -> keys.add(key.asText()));
      return new Adopted(keys, object.path("run").asLong());
    }
    if (object.has("starts")) {
      return new Starts(object.path("starts").asInt(), object.path("inHand").textValue());
    }
    return new Call(fields.toRecord());
  }

  static byte[] frame(RecordJson.Members members) {
    byte[] json = RecordJson.object(members);
    byte[] entry = new byte[json.length + CHECKSUM_LENGTH + 3];
    entry[0] = START;
    byte[] checksum = checksum(json, 0, json.length).getBytes(US_ASCII);
    System.arraycopy(checksum, 0, entry, 1, CHECKSUM_LENGTH);
    entry[CHECKSUM_LENGTH + 1] = ' ';
    System.arraycopy(json, 0, entry, CHECKSUM_LENGTH + 2, json.length);
    entry[entry.length - 1] = END;
    return entry;
  }

  private static String checksum(byte[] octets, int offset, int length) {
    CRC32C crc = new CRC32C();
    crc.update(octets, offset, length);
    return HexFormat.of().toHexDigits((int) crc.getValue());
  }
}
