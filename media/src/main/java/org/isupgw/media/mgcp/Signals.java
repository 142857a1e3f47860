package org.isupgw.media.mgcp;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isupgw.media.Interaction;
import org.isupgw.media.Reporter;
import org.isupgw.media.Signal;
import org.isupgw.media.mgcp.MgcpMessage.Command;
import org.isupgw.media.mgcp.MgcpMessage.Response;

/**
 * What an endpoint plays and listens for during one connection (RFC 3435 2.3.3). Each request is an
 * RQNT of its own, so a refusal harms nothing else.
 *
 * <p>Requests are in step mode: after an NTFY the gateway keeps further digits in quarantine, and
 * tells them under the next request (4.4.1). None of it is saved, since an adopted connection gets
 * a new request.
 */
final class Signals {
  /** What a request asks of one package, digits aside. */
  private record Task(String ability, String events, String signal) {
    static final Task NONE = new Task("", "", "");

    /** RFC 5347 2.2. */
    static final Task FAX = new Task(Abilities.FAX, "fxr/t38", "");

    static final String ANNOUNCE = "A/ann";

    /** The packages are those of RFC 3660 2.1, 2.3 and 2.12. */
    static Task toPlay(Signal signal) {
      if (signal instanceof Signal.Announcement announcement) {
        return new Task(ANNOUNCE, "A/oc, A/of", ANNOUNCE + "(" + announcement.name() + ")");
      }
      return switch ((Signal.Tone) signal) {
        case RINGING -> new Task("G/rt", "G/oc", "G/rt");
        case CONGESTION -> new Task("G/cg", "G/oc", "G/cg");
        case BUSY -> new Task("T/bz", "T/oc", "T/bz");
        case SPECIAL_INFORMATION -> new Task("T/sit", "T/oc", "T/sit(1)");
      };
    }
  }

  /** {@code play} is that of {@link Interaction#play}, or 0 if there is no signal. */
  private record Request(Task task, int play, boolean digits) {
    static final Request NONE = new Request(Task.NONE, 0, false);
    static final Request FAX = new Request(Task.FAX, 0, false);
    static final Request DIGITS = new Request(Task.NONE, 0, true);

    /** RFC 3660 2.2. With K a key leaves the signal playing; the call logic decides on that. */
    private static final String KEYS = "D/[0-9#*ABCD](N,K)";

    static Request silent(boolean digits) {
      return digits ? DIGITS : NONE;
    }

    boolean plays() {
      return play != 0;
    }

    boolean announces() {
      return task.ability().equals(Task.ANNOUNCE);
    }

    String events() {
      if (!digits) {
        return task.events();
      }
      return plays() ? task.events() + ", " + KEYS : KEYS;
    }
  }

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
  private transient Request inForce = Request.NONE;
  private transient Request asked = Request.NONE;
  private transient Request before = Request.NONE;

  /** The endpoint holds back its digits until it gets another request. */
  private transient boolean quarantined;

  /** Whatever is taken to be in force, the endpoint may have another request. */
  private transient boolean unknown;

  private transient boolean wasUnknown;

  /** What the id of each request begins with. It has the call id at its start. */
  private transient String prefix;

  private transient int requests;

  // The first requests for the latest signal and the latest run of digits. An NTFY may cross a
  // later request, and counts all the same.
  private transient int firstOfPlay;
  private transient int firstOfDigits = Integer.MAX_VALUE;

  private transient int playAsked;
  private transient int playOver;
  private transient boolean faxHeard;
  private transient boolean digitsProven;
  private transient boolean digitsDoubted;
  private transient boolean digitsRefused;

  Signals(Identity identity, Abilities abilities, Interaction wanted, Reporter reporter) {
    this.identity = identity;
    this.abilities = abilities;
    this.wanted = wanted;
    this.reporter = reporter;
    prefix = identity.callId();
  }

  /** The RQNT that leaves an endpoint playing and hearing nothing. */
  static Command nothing(String endpoint, String requestId) {
    return with(Command.of("RQNT", endpoint), Request.NONE, requestId);
  }

  /** Goes on from an earlier process, with request ids that it has not used. */
  void adopt(String unique) {
    prefix = identity.callId() + unique.substring(0, 8);
    // The keys that wait in quarantine are this call's.
    inForce = Request.silent(wanted.digits());
    firstOfDigits = wanted.digits() ? 0 : firstOfDigits;
  }

  /** The next request is sent even if it changes nothing. */
  void forget() {
    unknown = true;
  }

  /** Whether the endpoint may be playing a signal or hearing digits. */
  boolean areActive() {
    return unknown || inForce.plays() || inForce.digits();
  }

  /** The RQNT that is due, if any. It is taken to be in force until it is refused. */
  Optional<Command> next(boolean listensForFax) {
    Signal signal = wanted.signal();
    if (signal != null && !isPlayable(signal)) {
      finish(wanted.play());
    }
    digitsRefused &= wanted.digits();
    boolean digits = wanted.digits() && !digitsRefused && abilities.has(Abilities.DIGITS);
    if (signal == null || playOver == wanted.play()) {
      return request(listensForFax && !faxHeard && !digits ? Request.FAX : Request.silent(digits));
    }
    Request playing = new Request(Task.toPlay(signal), wanted.play(), digits);
    // An active signal that is named again goes on, whatever its new parameters (2.3.3).
    boolean stopFirst =
        playing.announces() && inForce.announces() && inForce.play() != playing.play();
    return request(stopFirst || (digits && digitsDoubted) ? Request.silent(digits) : playing);
  }

  /** The RQNT that ends a signal and digits: they are the endpoint's, and outlast a DLCX. */
  Optional<Command> silence() {
    return areActive() ? request(Request.NONE) : Optional.empty();
  }

  /** Has a DLCX end them, if there is such a connection (2.3.7). */
  Command silencing(Command deletion) {
    return requests == 0 ? deletion : with(deletion, Request.NONE, id(requests + 1));
  }

  boolean askedForFax() {
    return asked.equals(Request.FAX);
  }

  /** The last request has never left, or is not known to have been carried out. */
  void undone() {
    unknown = wasUnknown;
    inForce = before;
    quarantined = before.digits();
  }

  /** Whether the last request ends what the endpoint was doing. */
  boolean askedForSilence() {
    return asked.equals(Request.NONE);
  }

  void accepted() {
    if (asked.digits()) {
      digitsProven = true;
      digitsDoubted = false;
    }
  }

  /** Takes the refusal of the last request; false if that leaves a signal playing for good. */
  boolean refused(Response response) {
    if (asked.equals(Request.NONE)) {
      return !before.plays();
    }
    inForce = before;
    quarantined = before.digits();
    if (asked.plays() && asked.digits() && !digitsProven) {
      // Digits are asked for alone, to see which of the two is to blame.
      digitsDoubted = true;
      return true;
    }
    boolean ofDigits = asked.equals(Request.DIGITS);
    digitsRefused |= ofDigits;
    if (response.saysUnsupported()) {
      abilities.lacks(ofDigits ? Abilities.DIGITS : asked.task().ability());
    }
    if (asked.plays()) {
      finish(asked.play());
    }
    return true;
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
    if (number == requests) {
      quarantined = inForce.digits();
      inForce = stopped ? Request.silent(inForce.digits()) : inForce;
    }
    if (number == requests && askedForFax()) {
      takeFax(observed);
    } else if (stopped && number >= firstOfPlay && wanted.signal() instanceof Signal.Announcement) {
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

  private boolean isPlayable(Signal signal) {
    return abilities.has(Task.toPlay(signal).ability())
        && !(signal instanceof Signal.Announcement named && !NAME.matcher(named.name()).matches());
  }

  private void finish(int play) {
    if (play == wanted.play() && play != playOver) {
      playOver = play;
      if (wanted.signal() instanceof Signal.Announcement) {
        wanted.announcementEnded(play);
      }
    }
  }

  private Optional<Command> request(Request request) {
    if (request.equals(inForce) && !quarantined && !unknown) {
      return Optional.empty();
    }
    before = inForce;
    inForce = request;
    asked = request;
    quarantined = false;
    wasUnknown = unknown;
    unknown = false;
    requests++;
    if (request.plays() && request.play() != playAsked) {
      playAsked = request.play();
      firstOfPlay = requests;
    }
    Command command = with(Command.of("RQNT", identity.endpoint()), request, id(requests));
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

  private static Command with(Command command, Request request, String requestId) {
    return command
        .with("X", requestId)
        .with("R", request.events())
        .with("S", request.task().signal());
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
