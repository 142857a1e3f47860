package org.isupgw.call.routing;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.PartyNumber;
import org.isupgw.mapping.trunk.NumberPlan;

/** What a number may stand for, since the next exchange may understand more forms than routes. */
final class Readings {
  /** No local number is as long, so these digits have lost their plus sign or their prefix. */
  private static final int LONG_NUMBER = 9;

  /** Of a number in our country, with fewer digits after the country code it may be a local one. */
  private static final int SHORTEST_NATIONAL = 5;

  private static final Pattern ROUTING_NUMBER = Pattern.compile("^D[0-9]{3}(?=[0-9])");

  private final NumberPlan numbers;
  private final String home;

  Readings(NumberPlan numbers) {
    this.numbers = numbers;
    home = "+" + numbers.countryCode();
  }

  /** The number as routes see it, and then the +E.164 numbers that it may have been meant as. */
  List<String> of(PartyNumber number) {
    return of(number, false);
  }

  /** The same for its first digits, which may become a number of any length. */
  List<String> ofStart(PartyNumber soFar) {
    return of(soFar, true);
  }

  private List<String> of(PartyNumber number, boolean grows) {
    String text = numbers.text(number);
    List<String> all = new ArrayList<>(List.of(text));
    String country = numbers.countryCode();
    if (text.startsWith(home)) {
      String national = ROUTING_NUMBER.matcher(text.substring(home.length())).replaceFirst("");
      all.add(withoutPrefix(national, home));
    } else if (text.startsWith("+")) {
      all.add(withoutPrefix(text.substring(1), "+"));
    } else if (!text.isEmpty()) {
      all.add(withoutPrefix(text, ""));
      boolean unknown = number.nature().equals(NatureOfAddress.UNKNOWN);
      if (unknown && text.startsWith(country)) {
        if (grows || text.length() >= country.length() + SHORTEST_NATIONAL) {
          all.add("+" + text);
        }
      } else if (unknown && (grows || text.length() >= LONG_NUMBER)) {
        all.add(home + text);
        all.add("+" + text);
      }
    }
    return all.stream().distinct().toList();
  }

  /** A prefix says more than the nature of address that the digits came with. */
  private String withoutPrefix(String digits, String otherwise) {
    String dialled = numbers.text(PartyNumber.of(NatureOfAddress.UNKNOWN, digits));
    return dialled.startsWith("+") ? dialled : otherwise + digits;
  }
}
