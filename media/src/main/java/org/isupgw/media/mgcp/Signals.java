package org.isupgw.media.mgcp;

import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.isupgw.media.MediaConnection.Listener;
import org.isupgw.media.Signal;
import org.isupgw.media.mgcp.MgcpMessage.Command;
import org.isupgw.media.mgcp.MgcpMessage.Response;
import org.jspecify.annotations.Nullable;

/**
 * What an endpoint plays and listens for during one connection (RFC 3435 2.3.3). Each request is an
 * RQNT of its own and names one package, so a refusal tells what is lacking and harms nothing else.
 */
final class Signals {
  private record Request(String ability, String events, String signal) {
    static final Request NONE = new Request("", "", "");

    /** RFC 5347 2.2. */
    static final Request FAX = new Request(Abilities.FAX, "fxr/t38", "");

    /** The packages are those of RFC 3660 2.1, 2.3 and 2.12. */
    static Request toPlay(Signal signal) {
      if (signal instanceof Signal.Announcement announcement) {
        return new Request("A/ann", "A/oc, A/of", "A/ann(" + announcement.name() + ")");
      }
      return switch ((Signal.Tone) signal) {
        case RINGING -> new Request("G/rt", "G/oc", "G/rt");
        case CONGESTION -> new Request("G/cg", "G/oc", "G/cg");
        case BUSY -> new Request("T/bz", "T/oc", "T/bz");
        case SPECIAL_INFORMATION -> new Request("T/sit", "T/oc", "T/sit(1)");
      };
    }
  }

  private static final Pattern NAME = Pattern.compile("[!-~&&[^(),\"]]{1,255}");
  private static final Pattern FAX_START = Pattern.compile("(?i)\\bt38 *\\( *start\\b");

  private final String endpoint;
  private final String callId;
  private final Abilities abilities;
  private final Consumer<Consumer<Listener>> tell;
  private Request inForce = Request.NONE;
  private Request asked = Request.NONE;
  private Request before = Request.NONE;
  private @Nullable Signal wanted;
  private boolean over;
  private boolean faxHeard;
  private int requests;

  Signals(String endpoint, String callId, Abilities abilities, Consumer<Consumer<Listener>> tell) {
    this.endpoint = endpoint;
    this.callId = callId;
    this.abilities = abilities;
    this.tell = tell;
  }

  void want(@Nullable Signal signal) {
    if (signal == null || !signal.equals(wanted)) {
      wanted = signal;
      over = false;
    }
  }

  /** The RQNT that is due, if any. It is taken to be in force until it is refused. */
  Optional<Command> next(boolean listensForFax) {
    if (wanted != null && !isPlayable(wanted)) {
      finish();
    }
    if (wanted != null && !over) {
      return request(Request.toPlay(wanted));
    }
    return request(listensForFax && !faxHeard ? Request.FAX : Request.NONE);
  }

  /** The RQNT that stops what is playing: a signal is the endpoint's, and outlasts a DLCX. */
  Optional<Command> silence() {
    return inForce.signal().isEmpty() ? Optional.empty() : request(Request.NONE);
  }

  boolean askedForFax() {
    return asked.equals(Request.FAX);
  }

  /** Takes the refusal of the last request; false if that leaves a signal playing for good. */
  boolean refused(Response response) {
    if (asked.equals(Request.NONE)) {
      return before.signal().isEmpty();
    }
    inForce = before;
    if (response.saysUnsupported()) {
      abilities.lacks(asked.ability());
    }
    if (askedForWhatIsWanted()) {
      finish();
    }
    return true;
  }

  /**
   * Takes an NTFY; true if it is for the last request. That is then spent, so a tone that has timed
   * out is asked for again.
   */
  boolean notified(Command notification) {
    if (!notification.parameter("X").equalsIgnoreCase(requestId())) {
      return false;
    }
    inForce = Request.NONE;
    if (askedForFax() && !faxHeard && FAX_START.matcher(notification.parameter("O")).find()) {
      faxHeard = true;
      tell.accept(Listener::faxDetected);
    } else if (wanted instanceof Signal.Announcement && askedForWhatIsWanted()) {
      finish();
    }
    return true;
  }

  private boolean askedForWhatIsWanted() {
    return wanted != null && asked.equals(Request.toPlay(wanted));
  }

  private boolean isPlayable(Signal signal) {
    return abilities.has(Request.toPlay(signal).ability())
        && !(signal instanceof Signal.Announcement named && !NAME.matcher(named.name()).matches());
  }

  private void finish() {
    if (!over && wanted instanceof Signal.Announcement) {
      tell.accept(Listener::announcementEnded);
    }
    over = true;
  }

  private Optional<Command> request(Request request) {
    if (request.equals(inForce)) {
      return Optional.empty();
    }
    before = inForce;
    inForce = request;
    asked = request;
    requests++;
    return Optional.of(
        Command.of("RQNT", endpoint)
            .with("X", requestId())
            .with("R", request.events())
            .with("S", request.signal()));
  }

  private String requestId() {
    return callId + Integer.toHexString(requests).toUpperCase(Locale.ROOT);
  }
}
