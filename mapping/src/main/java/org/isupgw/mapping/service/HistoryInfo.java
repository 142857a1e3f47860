package org.isupgw.mapping.service;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.isupgw.mapping.service.DiversionHistory.Party;
import org.isupgw.mapping.service.DiversionHistory.Step;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.trunk.SipTrunk;

/**
 * Diversions as History-Info (RFC 7044), with their causes where RFC 7544 5 and 6 put them. The
 * form of RFC 4244 is read too.
 */
final class HistoryInfo {
  static final String HEADER = "History-Info";

  /**
   * An entry, the one that it was reached from, and the one that was tried just before it.
   *
   * @param by the user whom {@code from} stands for
   * @param next the party that {@code to} names
   */
  private record Retargeting(
      HistoryEntry from, Party by, HistoryEntry previous, HistoryEntry to, Party next) {}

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
    for (Retargeting one : retargetings(headers, trunk)) {
      Optional<DiversionReason> reason = reason(one, trunk);
      if (reason.isPresent()) {
        steps.add(new Step(one.by(), reason.get()));
        target = one.next();
      }
    }
    return new DiversionHistory(steps, target);
  }

  /**
   * The headers of an INVITE with its Request-URI as the last entry, since the hop that retargeted
   * it last may have left that out (RFC 7044 9.1).
   */
  static SipHeaders endingIn(String requestUri, SipHeaders headers) {
    List<String> entries = headers.items(HEADER);
    boolean left =
        !entries.isEmpty()
            && HistoryEntry.parse(entries.get(entries.size() - 1)).reasonForLeaving().isPresent();
    return left ? headers.with(SipHeaders.of(HEADER, "<" + requestUri + ">")) : headers;
  }

  /** The party that was dialled, if the first translation of a service number names it. */
  static Optional<Party> serviceNumber(SipHeaders headers, SipTrunk trunk) {
    return retargetings(headers, trunk).stream()
        .filter(one -> one.to().cause().equals(Optional.of(DiversionReason.TRANSLATED.cause)))
        .findFirst()
        .map(Retargeting::by);
  }

  private static List<Retargeting> retargetings(SipHeaders headers, SipTrunk trunk) {
    record Seen(HistoryEntry entry, Party user) {}
    Map<String, Seen> byIndex = new HashMap<>();
    List<Retargeting> all = new ArrayList<>();
    Seen previous = null;
    for (String item : headers.items(HEADER)) {
      HistoryEntry entry = HistoryEntry.parse(item);
      Party own = party(entry, headers, trunk);
      if (previous != null) {
        Seen from = requireNonNull(entry.mappedFrom().map(byIndex::get).orElse(previous));
        all.add(new Retargeting(from.entry(), from.user(), previous.entry(), entry, own));
      }
      Seen seen =
          new Seen(
              entry,
              entry
                  .parent()
                  .filter(any -> isContact(entry, own))
                  .map(byIndex::get)
                  .map(Seen::user)
                  .map(user -> new Party(user.number(), user.withheld() || own.withheld()))
                  .orElse(own));
      entry.index().ifPresent(index -> byIndex.put(index, seen));
      previous = seen;
    }
    return all;
  }

  /** Whether an entry is a device of the user one level up, and so has that user's number. */
  private static boolean isContact(HistoryEntry entry, Party own) {
    return own.number().isEmpty()
        && !entry.uri().host().endsWith(".invalid")
        && entry.mappedFrom().isEmpty()
        && entry.cause().isEmpty();
  }

  /** An entry for the same user at another contact is no diversion (RFC 7044 10.4). */
  private static Optional<DiversionReason> reason(Retargeting one, SipTrunk trunk) {
    HistoryEntry entry = one.to();
    if (entry.isSameUser()) {
      return Optional.empty();
    } else if (entry.cause().isPresent()) {
      return DiversionReason.ofCause(entry.cause().get());
    } else if (entry.mappedFrom().isEmpty() && !isOtherUser(one, trunk)) {
      return Optional.empty();
    }
    return one.from().reasonForLeaving().or(one.previous()::reasonForLeaving);
  }

  /** RFC 4244 has no marks, so only the numbers tell a diversion from a second try. */
  private static boolean isOtherUser(Retargeting one, SipTrunk trunk) {
    return one.next()
        .number()
        .map(number -> one.by().number().filter(by -> Identities.same(by, number, trunk)).isEmpty())
        .orElseGet(() -> one.to().uri().host().endsWith(".invalid"));
  }

  private static Party party(HistoryEntry entry, SipHeaders headers, SipTrunk trunk) {
    Set<String> privacy = Identities.privacy(headers);
    boolean allPrivate = privacy.contains("history") || privacy.contains("header");
    return new Party(trunk.numbers().of(entry.uri()), allPrivate || entry.isPrivate());
  }
}
