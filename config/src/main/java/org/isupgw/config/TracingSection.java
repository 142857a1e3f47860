package org.isupgw.config;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads {@code tracing}. */
final class TracingSection {
  private static final Pattern SIZE = Pattern.compile("(?i)([0-9]{1,8}) *([kmg])i?b?");
  private static final long DEFAULT_CAPTURE_ID = 2001;

  private TracingSection() {}

  static TracingConfig read(Section tracing) {
    Value hep = tracing.optional("hep");
    return new TracingConfig(
        tracing.optional("enabled").or(true, Parsers::flag),
        tracing.optional("memory").as(size(1L << 20, 64L << 30, "1MB to 64GB")),
        tracing
            .optional("perCall")
            .or(TracingConfig.DEFAULT.perCall(), size(4L << 10, 1L << 20, "4kB to 1MB")),
        hep.isPresent() ? hep(hep.section()) : Optional.empty());
  }

  private static Optional<TracingConfig.Hep> hep(Section hep) {
    long id = hep.optional("captureId").or(DEFAULT_CAPTURE_ID, Parsers.number(0, 0xFFFF_FFFFL));
    Optional<String> password = hep.optional("password").as(TracingSection::password);
    return hep.required("address", "192.0.2.7:9060")
        .as(Addresses::remote)
        .map(address -> new TracingConfig.Hep(address, id, password));
  }

  private static String password(String text) throws BadValue {
    if (text.isEmpty() || text.length() > 255) {
      throw new BadValue("the password is empty or too long", "give 1 to 255 characters");
    }
    return text;
  }

  private static Parser<Long> size(long least, long most, String range) {
    return text -> {
      Matcher size = SIZE.matcher(text);
      if (!size.matches()) {
        throw BadValue.isNot(text, "a size", "write a whole number and kB, MB or GB, as in 64MB");
      }
      int unit = "kmg".indexOf(size.group(2).toLowerCase(Locale.ROOT)) + 1;
      long octets = Long.parseLong(size.group(1)) << (10 * unit);
      if (octets < least || octets > most) {
        throw BadValue.isNot(text, "within the limits", "give " + range);
      }
      return octets;
    };
  }
}
