package org.isupgw.media.mgcp;

import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isupgw.media.Interaction;
import org.isupgw.media.Reporter;
import org.isupgw.media.Signal;
import org.isupgw.media.control.Playout;
import org.isupgw.media.control.Suspects;
import org.isupgw.media.mgcp.MgcpMessage.Command;
import org.isupgw.media.mgcp.MgcpMessage.Response;
import org.isupgw.media.mgcp.SignalRequest.Part;
import org.isupgw.sdp.Key;

/**
 * What an endpoint plays and listens for during one connection (RFC 3435 2.3.3). Each request is an
 * RQNT of its own, and a refusal costs only the part that is to blame.
 *
 * <p>Requests are in step mode: after an NTFY the gateway keeps further digits in quarantine, and
 * tells them under the next request (4.4.1). None of it is saved, since an adopted connection gets
 * a new request.
 */
final class Signals {
  private static final Pattern NAME = Pattern.compile("[!-~&&[^(),\"]]{1,255}");
  private static final Pattern FAX_START = Pattern.compile("(?i)\\bt38 *\\( *start\\b");
  private static final Pattern NUMBER = Pattern.compile("\\p{XDigit}{1,7}");

  /** The commas in an event's parameters do not end the event. */
  private static final Pattern PARAMETERS = Pattern.compile("\"[^\"]*+\"|\\([^()\"]*+\\)");

  private static final Pattern KEY = Pattern.compile("(?:D/)?([0-9*#A-D])(?:@\\p{XDigit}++)?");

  private final transient Identity identity;
  private final transient Abilities abilities;
  private final transient Interaction wanted;
  private final transient Reporter reporter;
  private final transient Playout playout;
  private final transient Runnable faxUnheard;
  private final transient Suspects<Part> suspects = new Suspects<>(Part.class);
  private transient SignalRequest inForce = SignalRequest.NONE;
  private transient SignalRequest asked = SignalRequest.NONE;
  private transient SignalRequest before = SignalRequest.NONE;
  private transient SignalRequest refused = SignalRequest.NONE;
  private transient boolean refusedForGood;

  /** Another request is due, as when the endpoint holds back its digits until it gets one. */
  private transient boolean spent;

  /** Whatever is taken to be in force, the endpoint may have another request. */
  private transient boolean unknown;

  private transient boolean wasUnknown;

  /** What the id of each request begins with. It has the call id at its start. */
  private transient String prefix;

  private transient int requests;
  private transient int numberInForce;
  private transient int numberBefore;

  // The first requests for the latest signal and the latest run of digits. An NTFY may cross a
  // later request, and counts all the same.
  private transient int firstOfPlay;
  private transient int firstOfDigits = Integer.MAX_VALUE;

  private transient int playAsked;
  private transient int playOver;
  private transient boolean faxHeard;

  /** The play that the suspects are about, and the one whose end is awaited by the clock. */
  private transient int playTried;

  private transient int playTimed;

  Signals(
      Identity identity,
      Abilities abilities,
      Interaction wanted,
      Reporter reporter,
      Playout playout,
      Runnable faxUnheard) {
    this.identity = identity;
    this.abilities = abilities;
    this.wanted = wanted;
    this.reporter = reporter;
    this.playout = playout;
    this.faxUnheard = faxUnheard;
    prefix = identity.callId();
  }

  /** The RQNT that leaves an endpoint playing and hearing nothing. */
  static Command nothing(String endpoint, String requestId) {
    return SignalRequest.NONE.addTo(Command.of("RQNT", endpoint), requestId);
  }

  /** Goes on from an earlier process, with request ids that it has not used. */
  void adopt(String unique) {
    prefix = identity.callId() + unique.substring(0, 8);
    // The keys that wait in quarantine are this call's.
    inForce = SignalRequest.silent(wanted.digits());
    firstOfDigits = wanted.digits() ? 0 : firstOfDigits;
  }

  /** The next request is sent even if it changes nothing. */
  void forget() {
    unknown = true;
  }

  /** Whether the endpoint may be playing a signal or hearing digits. */
  boolean areActive() {
    return unknown || inForce.plays() || inForce.digits() || inForce.key() != null;
  }

  /** The RQNT that is due, if any. It is taken to be in force until it is refused. */
  Optional<Command> next(boolean listensForFax) {
    if (playout.keySounds()) {
      return Optional.empty();
    }
    if (playTried != wanted.play()) {
      playTried = wanted.play();
      List.of(Part.SIGNAL, Part.COMPLETION, Part.FAILURE).forEach(suspects::forget);
    }
    if (!wanted.digits()) {
      suspects.forget(Part.DIGITS);
    }
    Set<Part> parts = EnumSet.noneOf(Part.class);
    addSignal(parts);
    if (wanted.digits() && abilities.has(Abilities.DIGITS)) {
      parts.add(Part.DIGITS);
    }
    if (listensForFax && !faxHeard && !wanted.collects() && !parts.contains(Part.SIGNAL)) {
      parts.add(Part.FAX);
    }
    addKey(parts);
    suspects.narrow(parts);
    SignalRequest due = new SignalRequest(parts, wanted.sound(), wanted.play(), playout.nextKey());
    // An active signal that is named again goes on, whatever its new parameters (2.3.3).
    boolean stopFirst = due.announces() && inForce.announces() && inForce.play() != due.play();
    spent |= suspects.areOnTrial();
    return request(stopFirst ? SignalRequest.silent(due.digits()) : due);
  }

  private void addSignal(Set<Part> parts) {
    Signal signal = wanted.sound();
    if (signal == null || playOver == wanted.play()) {
      return;
    }
    SignalRequest bare = new SignalRequest(Set.of(Part.SIGNAL), signal, wanted.play(), null);
    if (!abilities.has(bare.ability(Part.SIGNAL))
        || (signal instanceof Signal.Announcement named && !NAME.matcher(named.name()).matches())) {
      finish(wanted.play());
      return;
    }
    parts.add(Part.SIGNAL);
    if (abilities.has(bare.ability(Part.COMPLETION))) {
      parts.add(Part.COMPLETION);
    }
    if (bare.announces() && abilities.has(bare.ability(Part.FAILURE))) {
      parts.add(Part.FAILURE);
    }
  }

  private void addKey(Set<Part> parts) {
    Key key = playout.nextKey();
    if (key != null) {
      boolean whole =
          Playout.isLong(key)
              && !suspects.isBarred(Part.LONG_KEY)
              && abilities.has(Abilities.LONG_KEYS);
      parts.add(whole ? Part.LONG_KEY : Part.KEY);
    }
  }

  /** The RQNT that ends a signal and digits: they are the endpoint's, and outlast a DLCX. */
  Optional<Command> silence() {
    return areActive() ? request(SignalRequest.NONE) : Optional.empty();
  }

  /** Has a DLCX end them, if there is such a connection (2.3.7). */
  Command silencing(Command deletion) {
    return requests == 0 ? deletion : SignalRequest.NONE.addTo(deletion, id(requests + 1));
  }

  /** The last request has never left. */
  void undone() {
    unknown = wasUnknown;
    goBack();
  }

  /** Its key may have sounded, and is not played twice. */
  void unanswered() {
    if (asked.key() != null) {
      playout.dropKey();
    }
    undone();
  }

  private void goBack() {
    inForce = before;
    numberInForce = numberBefore;
    spent = before.digits();
  }

  /** Whether the last request ends what the endpoint was doing. */
  boolean askedForSilence() {
    return asked.equals(SignalRequest.NONE);
  }

  void accepted() {
    suspects.accepted(asked.parts()).ifPresent(this::doWithout);
    Key key = asked.key();
    if (key != null) {
      playout.keyPlayed(key, asked.has(Part.LONG_KEY));
      // The next key is judged on its own.
      suspects.forget(asked.has(Part.KEY) ? Part.KEY : Part.LONG_KEY);
    }
    if (asked.plays() && !asked.has(Part.COMPLETION) && playTimed != asked.play()) {
      int play = asked.play();
      playTimed = play;
      playout.awaitSignalEnd(asked.timeOut(), () -> timedOut(play));
    }
  }

  /** A tone is asked for again, which does no harm if it still plays (2.3.3). */
  private void timedOut(int play) {
    playTimed = 0;
    if (inForce.play() != play || inForce.has(Part.COMPLETION)) {
      return;
    }
    if (inForce.announces()) {
      finish(play);
    } else {
      spent = true;
    }
  }

  /** Takes the refusal of the last request; false if that leaves a signal playing for good. */
  boolean refused(Response response) {
    if (askedForSilence()) {
      return !before.plays();
    }
    goBack();
    // In case the gateway has dropped the tone over a key.
    spent |= before.plays() && asked.key() != null;
    refused = asked;
    refusedForGood = response.saysUnsupported();
    boolean ofAnnouncement = asked.announces() && response.code() == Response.NO_ANNOUNCEMENT;
    suspects
        .refused(ofAnnouncement ? Set.of(Part.SIGNAL) : asked.parts())
        .ifPresent(this::doWithout);
    return true;
  }

  /** That part of the refused request was to blame. */
  private void doWithout(Part part) {
    // A gateway may refuse some keys only, or a key only beside a tone.
    if (refusedForGood && part != Part.KEY) {
      abilities.lacks(refused.ability(part));
    }
    if (part == Part.SIGNAL) {
      finish(refused.play());
    } else if (part == Part.FAX) {
      faxUnheard.run();
    } else if (part == Part.KEY) {
      playout.keyRefused(refusedForGood);
      suspects.forget(part);
    } else if (part == Part.DIGITS && wanted.relaysKeys() && !refusedForGood) {
      playout.listenAgainSoon(() -> suspects.forget(part));
    }
  }

  /**
   * Takes an NTFY; true if it is for a request of this connection. That is then spent, so digits,
   * or a tone that has timed out, are asked for again.
   */
  boolean notified(Command notification) {
    String requestId = notification.parameter("X");
    String observed = notification.parameter("O");
    if (startsWith(requestId, identity.callId()) && !startsWith(requestId, prefix)) {
      // The request was an earlier process's.
      takeDigits(observed, true);
      takeFax(observed);
      return true;
    }
    int number = numberOf(requestId);
    if (number < 1 || number > requests) {
      return false;
    }
    // Any event but a key stops the signal.
    boolean stopped = !takeDigits(observed, number >= firstOfDigits);
    boolean ofFax = inForce.has(Part.FAX) && (number == numberInForce || before.has(Part.FAX));
    if (number == numberInForce) {
      spent = inForce.digits();
      inForce = stopped ? SignalRequest.silent(inForce.digits()) : inForce;
    }
    if (ofFax) {
      takeFax(observed);
    } else if (stopped && number >= firstOfPlay && wanted.sound() instanceof Signal.Announcement) {
      finish(playAsked);
    }
    return true;
  }

  private void takeFax(String observed) {
    if (!faxHeard && FAX_START.matcher(observed).find()) {
      faxHeard = true;
      reporter.faxDetected();
    }
  }

  /** Whether the observed events are keys and nothing else. */
  private boolean takeDigits(String observed, boolean current) {
    boolean onlyKeys = true;
    String names = PARAMETERS.matcher(observed.toUpperCase(Locale.ROOT)).replaceAll("");
    for (String event : names.split(",", -1)) {
      Matcher key = KEY.matcher(event.trim());
      if (!key.matches()) {
        onlyKeys = false;
      } else if (current) {
        wanted.digit(key.group(1).charAt(0));
      }
    }
    return onlyKeys;
  }

  private void finish(int play) {
    if (play == wanted.play() && play != playOver) {
      playOver = play;
      if (wanted.sound() instanceof Signal.Announcement) {
        wanted.announcementEnded(play);
      }
    }
  }

  private Optional<Command> request(SignalRequest request) {
    if (request.equals(inForce) && request.key() == null && !spent && !unknown) {
      return Optional.empty();
    }
    before = inForce;
    inForce = request.withoutBriefKey();
    asked = request;
    spent = false;
    wasUnknown = unknown;
    unknown = false;
    numberBefore = numberInForce;
    numberInForce = ++requests;
    if (request.plays() && request.play() != playAsked) {
      playAsked = request.play();
      firstOfPlay = requests;
    }
    Command command = request.addTo(Command.of("RQNT", identity.endpoint()), id(requests));
    if (request.digits() && !before.digits()) {
      // What is in quarantine now was pressed earlier, perhaps in another call.
      firstOfDigits = requests;
      return Optional.of(command.with("Q", "discard"));
    }
    return Optional.of(command);
  }

  private String id(int number) {
    return prefix + Integer.toHexString(number).toUpperCase(Locale.ROOT);
  }

  private static boolean startsWith(String requestId, String start) {
    return requestId.regionMatches(true, 0, start, 0, start.length());
  }

  /** 0 if the request id is not of this connection. */
  private int numberOf(String requestId) {
    if (!startsWith(requestId, prefix)) {
      return 0;
    }
    String number = requestId.substring(prefix.length());
    return NUMBER.matcher(number).matches() ? Integer.parseInt(number, 16) : 0;
  }
}
