package org.isupgw.config;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads {@code records}. */
final class RecordsSection {
  static final String EXAMPLE_URL = "jdbc:postgresql://127.0.0.1:5432/isupgw";
  private static final Pattern URL =
      Pattern.compile("jdbc:postgresql://[^/?\\s]+/[^/?\\s]+(\\?\\S*)?");
  private static final Pattern PASSWORD_IN_URL = Pattern.compile("(?i)password=|//[^?]*@");
  private static final Pattern DAYS = Pattern.compile("([0-9]{1,5}) *(d|days?)");

  private RecordsSection() {}

  static RecordsConfig read(Section records, Parser<Path> folder) {
    return new RecordsConfig(
        database(records.optional("database")),
        records.optional("keep").or(Optional.empty(), RecordsSection::keep),
        records.optional("interim").or(Optional.empty(), RecordsSection::interim),
        files(records.optional("files"), folder));
  }

  private static Optional<Duration> interim(String text) throws BadValue {
    return text.equalsIgnoreCase("off") ? Optional.empty() : Optional.of(period(text));
  }

  private static Optional<RecordsConfig.Files> files(Value given, Parser<Path> folder) {
    if (!given.isPresent()) {
      return Optional.empty();
    }
    Section files = given.section();
    RecordsConfig.Format format =
        files
            .optional("format")
            .or(RecordsConfig.Format.CSV, Parsers.choice(RecordsConfig.Format.class));
    Duration period = files.optional("period").or(Duration.ofMinutes(15), RecordsSection::period);
    int most = files.optional("maxRecords").or(100_000, Parsers.integer(1, 10_000_000));
    return files
        .required("folder", "billing")
        .as(folder)
        .map(path -> new RecordsConfig.Files(path.normalize(), format, period, most));
  }

  private static Duration period(String text) throws BadValue {
    Duration period = Parsers.duration(text);
    if (period.compareTo(Duration.ofSeconds(1)) < 0 || period.compareTo(Duration.ofDays(1)) > 0) {
      throw BadValue.isNot(text, "between 1s and 24h", "write it as in 15m");
    }
    return period;
  }

  private static Optional<RecordsConfig.Database> database(Value given) {
    if (!given.isPresent()) {
      return Optional.empty();
    }
    Section database = given.section();
    Optional<String> user = database.optional("user").as(text -> text);
    Optional<String> password = database.optional("password").as(text -> text);
    return database
        .required("url", EXAMPLE_URL)
        .as(RecordsSection::url)
        .map(url -> new RecordsConfig.Database(url, user, password));
  }

  /** The errors do not quote the text, which may hold a password. */
  private static String url(String text) throws BadValue {
    if (PASSWORD_IN_URL.matcher(text).find()) {
      throw new BadValue(
          "the URL holds a login, which would show in logs", "use the keys user and password");
    }
    if (!URL.matcher(text).matches()) {
      throw new BadValue("this is not a JDBC URL of PostgreSQL", "write it as in " + EXAMPLE_URL);
    }
    return text;
  }

  /** Only days, so that 6m, meant as months, cannot delete all but the last minutes. */
  private static Optional<Duration> keep(String text) throws BadValue {
    String word = text.toLowerCase(Locale.ROOT);
    if (word.equals("forever")) {
      return Optional.empty();
    }
    Matcher days = DAYS.matcher(word);
    if (!days.matches() || Integer.parseInt(days.group(1)) == 0) {
      throw BadValue.isNot(text, "a number of days", "write 1d or more, as in 90d, or forever");
    }
    return Optional.of(Duration.ofDays(Integer.parseInt(days.group(1))));
  }
}
