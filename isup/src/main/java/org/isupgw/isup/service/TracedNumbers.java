package org.isupgw.isup.service;

import static org.isupgw.isup.Parameters.CALLED_NUMBER;

import java.util.List;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.profile.ServiceOptions;

/** The called numbers that have the call trace service (163 TR 75.98 6.2). */
enum TracedNumbers {
  ANY,
  /** Each call is traced without anybody's asking. */
  IMMEDIATE;

  private List<String> prefixes(ServiceCall call) {
    return call.profile.get(
        this == ANY ? ServiceOptions.TRACED_NUMBERS : ServiceOptions.TRACED_AT_ONCE);
  }

  /** Whether the IAM is for one of them, and we are its destination. */
  boolean include(ServiceCall call, IsupMessage iam) {
    List<String> prefixes = prefixes(call);
    return !prefixes.isEmpty()
        && prefixes.stream().anyMatch(called(call, iam)::startsWith)
        && call.role().isEnd();
  }

  /** Whether it is, or may become so with further digits. */
  boolean mayInclude(ServiceCall call, IsupMessage soFar) {
    return prefixes(call).stream()
        .anyMatch(
            prefix -> {
              String called = called(call, soFar);
              return called.startsWith(prefix) || prefix.startsWith(called);
            });
  }

  /** The directory number, also of a call that comes with a routing number. */
  private static String called(ServiceCall call, IsupMessage iam) {
    PartyNumber called = iam.get(CALLED_NUMBER).orElseThrow();
    String digits = called.digits();
    PartyNumber own =
        call.profile
            .get(ServiceOptions.PORTED_FORM)
            .filter(form -> form.isUsedBy(called))
            .map(form -> digits.substring(Math.min(form.length(), digits.length())))
            .map(rest -> PartyNumber.of(NatureOfAddress.NATIONAL, rest))
            .orElse(called);
    return call.trunk.numbers().apply(own);
  }
}
