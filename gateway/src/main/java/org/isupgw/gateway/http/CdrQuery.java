package org.isupgw.gateway.http;

import jakarta.ws.rs.BadRequestException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.isupgw.db.ExportFormat;
import org.jspecify.annotations.Nullable;

/** The parameters of an export. Whatever could give other records than were meant is refused. */
record CdrQuery(@Nullable Instant from, @Nullable Instant to, ExportFormat format) {
  private static final Set<String> NAMES = Set.of("from", "to", "format");

  static CdrQuery parse(Map<String, List<String>> parameters) {
    for (String name : parameters.keySet()) {
      if (!NAMES.contains(name)) {
        throw new BadRequestException(
            "There is no parameter \"" + name + "\"; use from, to and format.");
      }
    }
    Instant from = time("from", single(parameters, "from"));
    Instant to = time("to", single(parameters, "to"));
    if (from != null && to != null && from.isAfter(to)) {
      throw new BadRequestException("from is later than to; swap them.");
    }
    return new CdrQuery(from, to, format(single(parameters, "format")));
  }

  private static String single(Map<String, List<String>> parameters, String name) {
    List<String> given =
        parameters.getOrDefault(name, List.of()).stream()
            .filter(value -> !value.isBlank())
            .toList();
    if (given.size() > 1) {
      throw new BadRequestException(name + " is given more than once; keep one.");
    }
    return given.isEmpty() ? "" : given.get(0).strip();
  }

  private static ExportFormat format(String text) {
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
