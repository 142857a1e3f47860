package org.isupgw.mapping.service;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isupgw.mapping.service.DiversionHistory.Party;
import org.isupgw.mapping.service.DiversionHistory.Step;
import org.isupgw.mapping.sip.HeaderValue;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipUri;
import org.isupgw.mapping.trunk.SipTrunk;
import org.jspecify.annotations.Nullable;

/** Diversions as History-Info (RFC 7044), with their causes where RFC 7544 5 and 6 put them. */
final class HistoryInfo {
  static final String HEADER = "History-Info";

  /** A Reason header, escaped, in the URI of an entry that was left. */
  private static final Pattern REASON =
      Pattern.compile("(?i)[?&]Reason=SIP(?:%20)*%3B(?:%20)*cause%3D([0-9]{3})");

  private static final Pattern PRIVACY = Pattern.compile("(?i)[?&]Privacy=[^&]*history");

  /** An entry, and the one that it was reached from. */
  private record Retargeting(HeaderValue from, HeaderValue to) {}

  private HistoryInfo() {}

  static SipHeaders write(DiversionHistory history, SipTrunk trunk) {
    List<String> entries = new ArrayList<>();
    String index = "1";
    String cause = "";
    String mappedFrom = "";
    for (Step step : history.steps()) {
      entries.add(address(step.by(), cause, trunk) + ";index=" + index + mappedFrom);
      cause = ";cause=" + step.reason().cause;
      mappedFrom = ";mp=" + index;
      index += ".1";
    }
    entries.add(address(history.target(), cause, trunk) + ";index=" + index + mappedFrom);
    return SipHeaders.of(HEADER, String.join(", ", entries));
  }

  private static String address(Party party, String cause, SipTrunk trunk) {
    return "<" + party.uri(trunk) + cause + (party.withheld() ? "?Privacy=history>" : ">");
  }

  static DiversionHistory read(SipHeaders headers, SipTrunk trunk) {
    List<Step> steps = new ArrayList<>();
    Party target = Party.UNKNOWN;
    for (Retargeting one : retargetings(headers)) {
      Optional<DiversionReason> reason = reason(one.from(), one.to());
      if (reason.isPresent()) {
        steps.add(new Step(party(one.from(), headers, trunk), reason.get()));
        target = party(one.to(), headers, trunk);
      }
    }
    return new DiversionHistory(steps, target);
  }

  /** The party that was dialled, if the first translation of a service number names it. */
  static Optional<Party> serviceNumber(SipHeaders headers, SipTrunk trunk) {
    return retargetings(headers).stream()
        .filter(one -> DiversionReason.TRANSLATED.cause.equals(cause(one.to())))
        .findFirst()
        .map(one -> party(one.from(), headers, trunk));
  }

  private static List<Retargeting> retargetings(SipHeaders headers) {
    Map<String, HeaderValue> byIndex = new HashMap<>();
    List<Retargeting> all = new ArrayList<>();
    HeaderValue previous = null;
    for (String item : headers.items(HEADER)) {
      HeaderValue entry = HeaderValue.parse(item);
      HeaderValue from = entry.parameter("mp").map(byIndex::get).orElse(previous);
      if (from != null) {
        all.add(new Retargeting(from, entry));
      }
      entry.parameter("index").ifPresent(index -> byIndex.put(index, entry));
      previous = entry;
    }
    return all;
  }

  private static @Nullable String cause(HeaderValue entry) {
    return SipUri.parse(entry.uri()).parameters().get("cause");
  }

  /** An entry for the same user at another contact is no diversion (RFC 7044 10.4). */
  private static Optional<DiversionReason> reason(HeaderValue from, HeaderValue entry) {
    String cause = cause(entry);
    if (entry.parameter("rc").isPresent() || entry.parameter("np").isPresent()) {
      return Optional.empty();
    } else if (cause != null || entry.parameter("mp").isEmpty()) {
      return DiversionReason.ofCause(cause);
    }
    Matcher response = REASON.matcher(from.uri());
    return response.find() ? DiversionReason.ofCause(response.group(1)) : Optional.empty();
  }

  private static Party party(HeaderValue entry, SipHeaders headers, SipTrunk trunk) {
    Set<String> privacy = Identities.privacy(headers);
    boolean allPrivate = privacy.contains("history") || privacy.contains("header");
    return new Party(
        trunk.numbers().of(SipUri.parse(entry.uri().split("\\?", 2)[0])),
        allPrivate || PRIVACY.matcher(entry.uri()).find());
  }
}
