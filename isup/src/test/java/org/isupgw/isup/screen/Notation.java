package org.isupgw.isup.screen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.Parameters.CAUSE;

import java.util.List;
import java.util.Map;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.Octets;
import org.isupgw.isup.Parameter;
import org.isupgw.isup.PointCode;
import org.isupgw.isup.RawParameter;
import org.isupgw.isup.profile.Country;
import org.isupgw.isup.profile.Profile;
import org.isupgw.isup.profile.Profiles;

/**
 * Messages as a standard prints them: a type, then parameters as code=content in hex. A mandatory
 * parameter that is not given has a plain value.
 */
final class Notation {
  static final PointCode OWN = new PointCode(100);

  private static final Map<Integer, String> PLAIN =
      Map.of(
          0x06,
          "00",
          0x07,
          "0000",
          0x09,
          "0a",
          0x02,
          "00",
          0x04,
          "03102143",
          0x11,
          "0000",
          0x12,
          "8490",
          0x24,
          "01",
          0x0E,
          "8100");

  private Notation() {}

  /** A built-in profile, on a node in country 49. */
  static Profile profile(String name) {
    return Profiles.named(name)
        .orElseThrow()
        .derive(name)
        .set(Country.OF_NODE, new Country("49", "0", "00"))
        .build();
  }

  static IsupMessage message(String text) {
    List<String> words = List.of(text.split(" "));
    IsupMessage message =
        Character.isDigit(text.charAt(0))
            ? IsupMessage.unknown(Integer.parseInt(words.get(0), 16))
            : IsupMessage.of(MessageType.valueOf(words.get(0)));
    for (String word : words.subList(1, words.size())) {
      int code = Integer.parseInt(word.substring(0, 2), 16);
      message = message.adding(new RawParameter(code, Octets.parse(word.substring(3))));
    }
    for (Parameter<?> key : message.type().mandatory()) {
      if (!message.has(key)) {
        message = message.with(new RawParameter(key.code(), Octets.parse(PLAIN.get(key.code()))));
      }
    }
    return message;
  }

  static void assertOutcome(Verdict verdict, String given, String expected) {
    if (expected.startsWith("release ")) {
      assertThat(verdict.action() + " " + cause(verdict)).isEqualToIgnoringCase(expected);
      assertThat(verdict.why()).isNotEmpty();
    } else if (expected.equals("withheld") || expected.equals("discarded")) {
      assertThat(verdict.action()).isEqualTo(Verdict.Action.DISCARD);
    } else {
      assertThat(verdict.action()).as(verdict.why()).isEqualTo(Verdict.Action.ACCEPT);
      assertThat(verdict.message().parameters())
          .containsExactlyInAnyOrderElementsOf(
              message(expected.equals("same") ? given : expected).parameters());
    }
  }

  static String cause(Verdict verdict) {
    return verdict.cause().map(cause -> CAUSE.encode(cause).octets().toString()).orElse(null);
  }
}
