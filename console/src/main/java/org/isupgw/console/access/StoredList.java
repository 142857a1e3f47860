package org.isupgw.console.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import io.dropwizard.jackson.Jackson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.isupgw.db.Disk;
import org.isupgw.db.shared.SharedEntries;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A short list in a JSON file: {"format":1,"entries":[...]}. Its owner does the locking. */
final class StoredList<T> {
  private static final Logger LOG = LoggerFactory.getLogger(StoredList.class);
  private static final int FORMAT = 1;
  private static final Duration USE_NOTED_EVERY = Duration.ofMinutes(1);
  static final ObjectMapper JSON =
      Jackson.newObjectMapper().disable(SerializationFeature.WRITE_DATES_AS_TIMESTAMPS);

  private final Path file;
  private List<T> entries = List.of();
  private @Nullable Share<T> share;

  private record Share<T>(SharedEntries.Kind kind, SharedForm<T> form) {}

  record Content(int format, List<?> entries) {}

  /** A missing file is an empty list. A failure's message is a line for the operator. */
  StoredList(Path file, Class<T> type) throws IOException {
    this.file = file;
    try {
      entries = parse(JSON.readTree(Files.readAllBytes(file)), type);
    } catch (NoSuchFileException neverWritten) {
      LOG.debug("There is no {} yet", file);
    } catch (IOException e) {
      throw new IOException(
          "Cannot use %s: %s. Restore it from a backup, or delete it to start without its entries."
              .formatted(
                  file, e instanceof JsonProcessingException ? "it is damaged" : e.getMessage()),
          e);
    }
  }

  private static <T> List<T> parse(JsonNode content, Class<T> type) throws IOException {
    int format = content.path("format").asInt();
    if (format != FORMAT || !content.path("entries").isArray()) {
      throw new IOException(format > FORMAT ? "a newer isupgw wrote it" : "it is damaged");
    }
    List<T> entries = new ArrayList<>();
    for (JsonNode entry : content.path("entries")) {
      if (!entry.isObject()) {
        throw new IOException("it is damaged");
      }
      entries.add(JSON.treeToValue(entry, type));
    }
    return List.copyOf(entries);
  }

  /** Makes it a member's copy of the pair's list. {@code follow} is to call {@link #follow}. */
  void share(SharedEntries.Kind kind, SharedForm<T> form, Runnable follow) {
    share = new Share<>(kind, form);
    kind.join(form.entries(entries), follow);
  }

  /**
   * Becomes what the pair has, even if the file cannot be written.
   *
   * @return the entries that have changed or gone, as they were
   */
  List<T> follow() {
    List<T> before = entries;
    List<T> next = share == null ? before : share.form().items(share.kind().present(), before);
    if (!next.equals(before)) {
      entries = next;
      try {
        write(next);
      } catch (IOException e) {
        LOG.error("Cannot write {} ({})", file, e.getMessage());
      }
    }
    return before.stream().filter(entry -> !next.contains(entry)).toList();
  }

  List<T> all() {
    return entries;
  }

  Optional<T> find(Predicate<T> which) {
    return entries.stream().filter(which).findFirst();
  }

  void add(T entry) {
    store(Stream.concat(entries.stream(), Stream.of(entry)).toList());
  }

  void replace(T old, T changed) {
    store(replaced(old, changed));
  }

  void remove(T old) {
    store(entries.stream().filter(entry -> !entry.equals(old)).toList());
  }

  /** Notes a time of last use, which is not worth a write for each request, nor a refusal. */
  void noteUse(T old, T used, @Nullable Instant last, Instant now) {
    if (last == null || Duration.between(last, now).abs().compareTo(USE_NOTED_EVERY) >= 0) {
      entries = replaced(old, used);
      try {
        write(entries);
      } catch (IOException e) {
        LOG.debug("Cannot write {}", file, e);
      }
    }
  }

  static Refusal notStored(IOException cause) {
    return new Refusal(
        503,
        "Nothing was changed, as the data folder cannot be written (%s). Free space there."
            .formatted(cause.getMessage()));
  }

  private List<T> replaced(T old, T changed) {
    return entries.stream().map(entry -> entry.equals(old) ? changed : entry).toList();
  }

  private void store(List<T> next) {
    try {
      write(next);
    } catch (IOException e) {
      throw notStored(e);
    }
    if (share != null) {
      Map<String, String> before = share.form().entries(entries);
      Map<String, String> after = share.form().entries(next);
      Map<String, String> set = new HashMap<>(after);
      set.entrySet().removeAll(before.entrySet());
      before.keySet().removeAll(after.keySet());
      share.kind().change(set, before.keySet());
    }
    entries = next;
  }

  private void write(List<T> next) throws IOException {
    String text =
        JSON.writerWithDefaultPrettyPrinter().writeValueAsString(new Content(FORMAT, next));
    Disk.replace(file, Disk.Mode.PRIVATE, out -> out.write((text + "\n").getBytes(UTF_8)));
  }
}
