package org.isupgw.media.h248;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import org.isupgw.media.Interaction;
import org.isupgw.media.Reporter;
import org.isupgw.media.Signal;

/**
 * What one connection has played and listened for: on its TDM termination, or on the RTP one of a
 * resource. None of it is saved, since an adopted connection gets its signals and events anew.
 */
final class Signals {
  /**
   * Of the tones of ctyp/dtone, this tells a fax machine from a modem; the answer tone does not.
   */
  private static final String FAX_TONE = "V21flag";

  /** How many request ids are known, since a Notify may cross later requests. */
  private static final int REMEMBERED = 8;

  /** What the termination has been told; {@code play} is that of {@link Interaction#play}. */
  private record Asked(int play, boolean announcement, boolean digits, boolean fax) {}

  private final transient Interaction wanted;
  private final transient Reporter reporter;
  private final transient LongSupplier requestIds;
  private final transient boolean resource;
  private final transient boolean listensForFax;
  private final transient Map<Long, Asked> requests = new LinkedHashMap<>();
  private transient Asked asked = new Asked(0, false, false, false);
  private transient Asked before = asked;
  private transient int playOver;
  private transient boolean hearsDigits;
  private transient boolean faxHeard;
  private transient boolean used;

  /** Whatever it was asked for, the termination may have other signals and events. */
  private transient boolean unknown;

  private transient boolean wasUnknown;

  /** A request id that is not known may be an earlier process's. */
  private transient boolean adopted;

  // Of the latest changes: how many commands, which asks for digits, and which an announcement
  // cannot do without.
  private transient int commands;
  private transient int forDigits = -1;
  private transient List<Integer> vital = List.of();

  Signals(
      Interaction wanted,
      Reporter reporter,
      LongSupplier requestIds,
      boolean resource,
      boolean listensForFax) {
    this.wanted = wanted;
    this.reporter = reporter;
    this.requestIds = requestIds;
    this.resource = resource;
    this.listensForFax = listensForFax;
  }

  /** Whether it has been given signals or events, which are to end with the connection. */
  boolean needsSilencing() {
    return used;
  }

  void adopt() {
    adopted = true;
    used = true;
  }

  /** The next changes name all signals and events. */
  void forget() {
    unknown = true;
  }

  boolean areBehind() {
    return unknown || asked.play() != wanted.play() || asked.digits() != wanted.digits();
  }

  /** The Events of a resource's Add, whose request id marks the termination as ours. */
  Item mark() {
    return events(asked);
  }

  /**
   * The optional commands that lead to what is wanted. A signal that stays is not named again, as
   * that would begin it anew (RFC 3525 7.1.11).
   */
  List<Item> changes(String termination) {
    before = asked;
    wasUnknown = unknown;
    unknown = false;
    boolean announcement = wanted.signal() instanceof Signal.Announcement;
    asked = new Asked(wanted.play(), announcement, wanted.digits(), listensForFax);
    boolean newSignal = wasUnknown || asked.play() != before.play();
    boolean newEvents =
        wasUnknown
            || (newSignal && announcement)
            || asked.digits() != before.digits()
            || asked.fax() != before.fax();
    List<Item> changes = new ArrayList<>();
    if (newEvents && asked.digits() && !hearsDigits && (announcement || listensForFax)) {
      // This stays in force if the next is refused, for want of the package dd.
      Asked deaf = new Asked(asked.play(), announcement, false, listensForFax);
      changes.add(Commands.tryTo(termination, events(deaf)));
    }
    if (newEvents) {
      changes.add(Commands.tryTo(termination, events(asked)));
    }
    if (newSignal) {
      boolean over = playOver == wanted.play();
      changes.add(Commands.tryTo(termination, Commands.signals(over ? null : wanted.signal())));
    }
    used |= !changes.isEmpty();
    commands = changes.size();
    forDigits = newEvents && asked.digits() ? commands - (newSignal ? 2 : 1) : -1;
    vital = newSignal && announcement ? List.of(0, commands - 1) : List.of();
    return changes;
  }

  /** Takes the reply to a request of that many commands, the last of which were the changes. */
  void answered(Reply reply, int all) {
    hearsDigits |= forDigits >= 0 && reply.refusal(all - commands + forDigits).isEmpty();
    if (vital.stream().anyMatch(place -> reply.refusal(all - commands + place).isPresent())) {
      announcementEnded(asked.play());
    }
  }

  /** The request will always fail before it comes to the changes, so they are not tried again. */
  void refusedAll() {
    asked = new Asked(wanted.play(), false, wanted.digits(), listensForFax);
    unknown = false;
  }

  /** The request failed before it came to the changes. */
  void undone() {
    asked = before;
    unknown = wasUnknown;
  }

  void observed(long id, Item event) {
    Asked request = requests.get(id);
    if (event.name().equalsIgnoreCase(Commands.CALL_TYPE_TONE)) {
      if (listensForFax && !faxHeard && FAX_TONE.equalsIgnoreCase(event.parameter("dtt"))) {
        faxHeard = true;
        reporter.faxDetected();
      }
    } else if (request != null && event.name().equalsIgnoreCase(Commands.SIGNAL_COMPLETION)) {
      // The method SD means that our own new signal has ended an earlier one (E.1.2).
      if (request.announcement() && !event.parameter("Meth").equalsIgnoreCase("SD")) {
        announcementEnded(request.play());
      }
    } else if (request == null ? adopted : request.digits()) {
      Keys.of(event).ifPresent(wanted::digit);
    }
  }

  private Item events(Asked request) {
    List<Item> events = new ArrayList<>();
    // A calling tone would stop the prompt.
    if (request.fax() && !request.digits()) {
      events.add(Item.of(Commands.CALL_TYPE_TONE));
    }
    // A resource always has an event, and with it a request id.
    if (request.announcement() || resource) {
      events.add(Item.of(Commands.SIGNAL_COMPLETION));
    }
    if (request.digits()) {
      events.addAll(Keys.EVENTS);
    }
    long id = requestIds.getAsLong();
    requests.put(id, request);
    if (requests.size() > REMEMBERED) {
      requests.remove(requests.keySet().iterator().next());
    }
    return Commands.events(id, events);
  }

  private void announcementEnded(int play) {
    if (play == wanted.play() && play != playOver) {
      playOver = play;
      wanted.announcementEnded(play);
    }
  }
}
