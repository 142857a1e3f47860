package org.isupgw.media.h248;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongSupplier;
import org.isupgw.media.Interaction;
import org.isupgw.media.Reporter;
import org.isupgw.media.Signal;
import org.isupgw.media.control.Playout;
import org.isupgw.media.control.Suspects;
import org.isupgw.sdp.Key;
import org.jspecify.annotations.Nullable;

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

  /** The events that a gateway may refuse on their own, in the order in which each is tried. */
  private enum Part {
    COMPLETION,
    DIGITS,
    FAX
  }

  /** An Events descriptor, and the announcement's {@link Interaction#play} or 0. */
  private record Events(Set<Part> parts, int announcement) {}

  /** What the termination has been told. Null stands for what is not known. */
  private record Told(@Nullable Events events, @Nullable Integer play) {}

  /** A command of the latest changes. */
  private enum Change {
    EVENTS,
    SIGNAL,
    KEY,
    LONG_KEY
  }

  private final transient Interaction wanted;
  private final transient Reporter reporter;
  private final transient Playout playout;
  private final transient LongSupplier requestIds;
  private final transient boolean resource;
  private final transient boolean listensForFax;
  private final transient Suspects<Part> suspects = new Suspects<>(Part.class);
  private final transient Map<Long, Events> requests = new LinkedHashMap<>();
  private final transient List<Change> changes = new ArrayList<>(0);
  private transient Told told;
  private transient Told before;
  private transient int playOver;
  private transient int playTimed;
  private transient boolean signalPlays;
  private transient boolean signalAsked;
  private transient boolean briefKeysOnly;
  private transient boolean refusedForGood;
  private transient boolean faxHeard;
  private transient boolean used;

  /** A request id that is not known may be an earlier process's. */
  private transient boolean adopted;

  Signals(
      Interaction wanted,
      Reporter reporter,
      Playout playout,
      LongSupplier requestIds,
      boolean resource,
      boolean listensForFax) {
    this.wanted = wanted;
    this.reporter = reporter;
    this.playout = playout;
    this.requestIds = requestIds;
    this.resource = resource;
    this.listensForFax = listensForFax;
    told = new Told(new Events(resource ? Set.of(Part.COMPLETION) : Set.of(), 0), 0);
    before = told;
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
    told = new Told(null, null);
  }

  boolean areBehind() {
    return dueEvents() != null
        || (!playout.keySounds() && (isSignalDue() || playout.nextKey() != null));
  }

  /** The Events of a resource's Add, whose request id marks the termination as ours. */
  Item mark() {
    return descriptor(new Events(Set.of(Part.COMPLETION), 0));
  }

  /**
   * At most that many optional commands that lead to what is wanted. A signal that stays is not
   * named again, as that would begin it anew (RFC 3525 7.1.11).
   */
  List<Item> changes(String termination, int most) {
    before = told;
    changes.clear();
    List<Item> commands = new ArrayList<>();
    Events events = dueEvents();
    if (events != null && most > 0) {
      told = new Told(events, told.play());
      changes.add(Change.EVENTS);
      commands.add(Commands.tryTo(termination, descriptor(events)));
    }
    Key key = playout.nextKey();
    Signal signal = playOver == wanted.play() ? null : wanted.signal();
    boolean room = commands.size() < most && !playout.keySounds();
    if (room && isSignalDue()) {
      told = new Told(told.events(), wanted.play());
      signalAsked = signal != null;
      changes.add(Change.SIGNAL);
      commands.add(Commands.tryTo(termination, Commands.signals(signal)));
    } else if (room && key != null) {
      boolean whole = Playout.isLong(key) && !briefKeysOnly;
      changes.add(whole ? Change.LONG_KEY : Change.KEY);
      commands.add(Commands.tryTo(termination, Keys.signals(key, whole, signal)));
    }
    used |= !commands.isEmpty();
    return commands;
  }

  /** Takes the reply to a request of that many commands, the last of which were the changes. */
  void answered(Reply reply, int all, boolean alone) {
    int place = all - changes.size();
    for (Change change : changes) {
      Refusal refusal = reply.refusal(place).filter(r -> !r.equals(Refusal.LEFT_OUT)).orElse(null);
      if (!alone && reply.stoppedBefore(place)) {
        skipped(change);
      } else if (change == Change.EVENTS) {
        eventsAnswered(refusal);
      } else if (change == Change.SIGNAL) {
        signalAnswered(refusal);
      } else {
        keyAnswered(change == Change.LONG_KEY, refusal);
      }
      place++;
    }
    changes.clear();
    int play = wanted.play();
    if (isAnnouncing() && suspects.isBarred(Part.COMPLETION) && playTimed != play) {
      playTimed = play;
      playout.awaitSignalEnd(Playout.UNTOLD_ANNOUNCEMENT, () -> announcementEnded(play));
    }
  }

  /** The request will always fail before it comes to the changes, so they are not tried again. */
  void refusedAll() {
    suspects.dismiss();
    told = new Told(wantedEvents(), wanted.play());
    playout.dropKey();
  }

  /** The request failed before it came to the changes. */
  void undone() {
    told = before;
    changes.clear();
  }

  /** Its key may have sounded, and is not played twice. */
  void unanswered() {
    if (changes.contains(Change.KEY) || changes.contains(Change.LONG_KEY)) {
      playout.dropKey();
    }
  }

  void observed(long id, Item event) {
    Events request = requests.get(id);
    if (event.name().equalsIgnoreCase(Commands.CALL_TYPE_TONE)) {
      if (listensForFax && !faxHeard && FAX_TONE.equalsIgnoreCase(event.parameter("dtt"))) {
        faxHeard = true;
        reporter.faxDetected();
      }
    } else if (request != null && event.name().equalsIgnoreCase(Commands.SIGNAL_COMPLETION)) {
      // The method SD means that our own new signal has ended an earlier one (E.1.2).
      if (request.announcement() != 0
          && !event.parameter("Meth").equalsIgnoreCase("SD")
          && !Keys.isSignal(event.parameter("SigID"))) {
        announcementEnded(request.announcement());
      }
    } else if (request == null ? adopted : request.parts().contains(Part.DIGITS)) {
      Keys.of(event).ifPresent(wanted::digit);
    }
  }

  private void skipped(Change change) {
    if (change == Change.EVENTS) {
      told = new Told(before.events(), told.play());
    } else if (change == Change.SIGNAL) {
      told = new Told(told.events(), before.play());
    }
  }

  private void eventsAnswered(@Nullable Refusal refusal) {
    Set<Part> asked = Objects.requireNonNull(told.events()).parts();
    if (refusal != null && !asked.isEmpty()) {
      refusedForGood = !refusal.isTransient();
      skipped(Change.EVENTS);
    }
    Optional<Part> guilty = refusal == null ? suspects.accepted(asked) : suspects.refused(asked);
    if (guilty.equals(Optional.of(Part.DIGITS)) && wanted.relaysKeys() && !refusedForGood) {
      playout.listenAgainSoon(() -> suspects.forget(Part.DIGITS));
    }
  }

  private void signalAnswered(@Nullable Refusal refusal) {
    int play = Objects.requireNonNull(told.play());
    if (refusal == null) {
      signalPlays = signalAsked;
    } else if (signalAsked && play == wanted.play()) {
      // The signal before it is not to go on in its place.
      told = signalPlays ? new Told(told.events(), null) : told;
      announcementEnded(play);
      playOver = play;
    }
  }

  private void keyAnswered(boolean whole, @Nullable Refusal refusal) {
    Key key = playout.nextKey();
    if (refusal == null && key != null) {
      playout.keyPlayed(key, whole);
    } else if (whole) {
      briefKeysOnly = true;
    } else if (refusal != null) {
      playout.keyRefused(!refusal.isTransient());
    }
  }

  private boolean isSignalDue() {
    return !Objects.equals(told.play(), wanted.play());
  }

  private boolean isAnnouncing() {
    return wanted.signal() instanceof Signal.Announcement && playOver != wanted.play();
  }

  /** Null if those in force will do. The event of an announcement may outlast it. */
  private @Nullable Events dueEvents() {
    Events due = wantedEvents();
    Events inForce = told.events();
    if (inForce == null || suspects.areOnTrial()) {
      return due;
    }
    boolean same =
        due.parts().contains(Part.DIGITS) == inForce.parts().contains(Part.DIGITS)
            && due.parts().contains(Part.FAX) == inForce.parts().contains(Part.FAX)
            && (due.announcement() == 0 || due.announcement() == inForce.announcement());
    return same ? null : due;
  }

  private Events wantedEvents() {
    Set<Part> parts = EnumSet.noneOf(Part.class);
    if (listensForFax && !wanted.collects()) {
      parts.add(Part.FAX);
    }
    // A resource always has an event, and with it a request id.
    if (isAnnouncing() || resource) {
      parts.add(Part.COMPLETION);
    }
    if (wanted.digits()) {
      parts.add(Part.DIGITS);
    } else {
      suspects.forget(Part.DIGITS);
    }
    suspects.narrow(parts);
    return new Events(parts, isAnnouncing() && parts.contains(Part.COMPLETION) ? wanted.play() : 0);
  }

  private Item descriptor(Events request) {
    List<Item> events = new ArrayList<>();
    if (request.parts().contains(Part.FAX)) {
      events.add(Item.of(Commands.CALL_TYPE_TONE));
    }
    if (request.parts().contains(Part.COMPLETION)) {
      events.add(Item.of(Commands.SIGNAL_COMPLETION));
    }
    if (request.parts().contains(Part.DIGITS)) {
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
    if (play == wanted.play() && isAnnouncing()) {
      playOver = play;
      signalPlays = false;
      wanted.announcementEnded(play);
    }
  }
}
