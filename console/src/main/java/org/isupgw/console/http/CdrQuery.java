package org.isupgw.console.http;

import jakarta.ws.rs.BadRequestException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.isupgw.console.access.Caller;
import org.isupgw.db.ExportFormat;
import org.isupgw.db.RecordFilter;
import org.isupgw.db.RecordKey;
import org.jspecify.annotations.Nullable;

/**
 * The parameters of an export or a search. Whatever could give other records than were meant is
 * refused.
 */
record CdrQuery(Map<String, List<String>> parameters) {
  private static final List<String> FILTERS =
      List.of(
          "from",
          "to",
          "number",
          "trunkGroup",
          "peer",
          "cause",
          "failed",
          "node",
          "chargingId",
          "interim");
  private static final int USUAL_PAGE = 50;
  private static final int LARGEST_PAGE = 1000;

  /** Takes the filters and the route's own parameters. */
  static CdrQuery of(Map<String, List<String>> parameters, String... own) {
    List<String> known = Stream.concat(FILTERS.stream(), Stream.of(own)).toList();
    for (String name : parameters.keySet()) {
      if (!known.contains(name)) {
        throw new BadRequestException(
            "There is no parameter \"" + name + "\"; use " + String.join(", ", known) + ".");
      }
    }
    return new CdrQuery(parameters);
  }

  RecordFilter filter(Caller caller) {
    Instant from = time("from", single("from"));
    Instant to = time("to", single("to"));
    if (from != null && to != null && from.isAfter(to)) {
      throw new BadRequestException("from is later than to; swap them.");
    }
    return new RecordFilter(
        from,
        to,
        number(),
        text("trunkGroup"),
        text("peer"),
        integer("cause", 0, 127),
        flag("failed"),
        text("node"),
        text("chargingId"),
        Boolean.TRUE.equals(flag("interim")),
        caller.seesWithheld());
  }

  int limit() {
    return Objects.requireNonNullElse(integer("limit", 1, LARGEST_PAGE), USUAL_PAGE);
  }

  @Nullable RecordKey before() {
    String token = text("before");
    try {
      return token == null ? null : RecordKey.parse(token);
    } catch (IllegalArgumentException e) {
      throw new BadRequestException("before is not known; give the next of the last page.", e);
    }
  }

  /** The plus sign of a number arrives as a space unless the client escaped it. */
  private @Nullable String number() {
    String number = text("number");
    boolean plus =
        parameters.getOrDefault("number", List.of()).stream()
            .anyMatch(given -> given.matches(" [1-9*].*"));
    return plus ? "+" + number : number;
  }

  private @Nullable String text(String name) {
    String text = single(name);
    return text.isEmpty() ? null : text;
  }

  private @Nullable Integer integer(String name, int least, int most) {
    String text = single(name);
    if (text.isEmpty()) {
      return null;
    }
    int number = text.matches("[0-9]{1,9}") ? Integer.parseInt(text) : -1;
    if (number < least || number > most) {
      throw new BadRequestException(
          "%s \"%s\" is not allowed; use a number from %s to %s."
              .formatted(name, text, least, most));
    }
    return number;
  }

  private @Nullable Boolean flag(String name) {
    String text = single(name);
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "" -> null;
      case "true" -> true;
      case "false" -> false;
      default ->
          throw new BadRequestException(
              name + " \"" + text + "\" is not known; use true or false.");
    };
  }

  private String single(String name) {
    List<String> given =
        parameters.getOrDefault(name, List.of()).stream()
            .filter(value -> !value.isBlank())
            .toList();
    if (given.size() > 1) {
      throw new BadRequestException(name + " is given more than once; keep one.");
    }
    return given.isEmpty() ? "" : given.get(0).strip();
  }

  ExportFormat format() {
    String text = single("format");
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "", "jsonl" -> ExportFormat.JSONL;
      case "csv" -> ExportFormat.CSV;
      default ->
          throw new BadRequestException("format \"" + text + "\" is not known; use csv or jsonl.");
    };
  }

  private static @Nullable Instant time(String name, String text) {
    if (text.isEmpty()) {
      return null;
    }
    // The plus sign of an offset arrives as a space unless the client escaped it.
    String iso =
        text.replaceFirst("^(.{10}) ", "$1T")
            .replace(' ', '+')
            .replaceFirst("(:[0-9.]+[+-][0-9]{2})([0-9]{2})$", "$1:$2");
    try {
      return iso.contains(":")
          ? OffsetDateTime.parse(iso).toInstant()
          : LocalDate.parse(iso).atStartOfDay(ZoneOffset.UTC).toInstant();
    } catch (DateTimeException e) {
      throw new BadRequestException(
          "%s \"%s\" is not a date, or a time with its zone; write 2026-03-01, 2026-03-01T12:00:00Z or 2026-03-01T13:00:00+01:00."
              .formatted(name, text),
          e);
    }
  }
}
