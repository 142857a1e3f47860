package org.isupgw.db;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.time.Instant;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.jspecify.annotations.Nullable;

/** The forms in which records are handed to billing. Both are UTF-8. */
public enum ExportFormat {
  /** RFC 4180, with a header. */
  CSV {
    @Override
    void begin(Writer out) throws IOException {
      CSVFormat.RFC4180.printRecord(out, Arrays.stream(Field.values()).map(Field::key).toArray());
    }

    @Override
    void writeOne(StoredRecord record, Writer out) throws IOException {
      CSVFormat.RFC4180.printRecord(
          out, Arrays.stream(Field.values()).map(field -> cell(field.of(record))).toArray());
    }
  },

  /** One JSON object a line. */
  JSONL {
    @Override
    void begin(Writer out) {}

    @Override
    void writeOne(StoredRecord record, Writer out) throws IOException {
      out.append(RecordJson.write(record)).append('\n');
    }
  };

  private static final Pattern PLAIN_NUMBER = Pattern.compile("\\+[0-9]+");

  /** Where a formula could start: in many locales a spreadsheet splits cells at semicolons. */
  private static final Pattern FORMULA = Pattern.compile("(^|;)(?=[\\s\"]*[=+@-])");

  abstract void begin(Writer out) throws IOException;

  abstract void writeOne(StoredRecord record, Writer out) throws IOException;

  /** Writes all the records and flushes; {@code out} stays open. */
  public void write(Stream<StoredRecord> records, OutputStream out) throws IOException {
    Writer text = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
    begin(text);
    try {
      for (Iterator<StoredRecord> each = records.iterator(); each.hasNext(); ) {
        writeOne(each.next(), text);
      }
    } catch (UncheckedIOException e) {
      throw new IOException(e.getMessage(), e);
    }
    text.flush();
  }

  private static String cell(@Nullable Object value) {
    if (value instanceof String text) {
      return PLAIN_NUMBER.matcher(text).matches() ? text : withoutFormulas(text);
    }
    if (value instanceof Instant time) {
      return RecordJson.format(time);
    }
    if (value instanceof Map<?, ?> map) {
      return map.isEmpty() ? "" : withoutFormulas(RecordJson.write(map));
    }
    return value == null ? "" : value.toString();
  }

  private static String withoutFormulas(String text) {
    return FORMULA.matcher(text).replaceAll("$1'");
  }
}
