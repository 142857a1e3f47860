package org.isupgw.gateway.flow;

import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.isupgw.config.SipProfile;
import org.isupgw.gateway.flow.Description.Format;
import org.isupgw.gateway.flow.Description.Stream;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.sdp.Direction;

/**
 * Follows offer and answer in one dialog, early or confirmed, at the gateway's own port (RFC 6337
 * 2.2). "Ours" is the gateway's. It is shown each message once, however often that is repeated.
 */
final class DialogWitness {
  /** The longest wait after a 491 (RFC 3261 14.1). */
  private static final Duration BACK_OFF = Duration.ofMillis(4001);

  /** How long a new process waits for the response to a re-INVITE of the last. */
  private static final Duration FOR_A_REPETITION = Duration.ofMillis(4501);

  /** The stream that an offer and its answer have in common, as each side has described it. */
  record Agreement(Stream ours, Stream theirs) {
    static Optional<Agreement> of(Description ours, Description theirs) {
      for (int i = 0; i < Math.min(ours.streams().size(), theirs.streams().size()); i++) {
        Stream our = ours.streams().get(i);
        Stream their = theirs.streams().get(i);
        if (our.port() != 0
            && their.port() != 0
            && our.sharedWith(their).stream().anyMatch(Format::isCodec)) {
          return Optional.of(new Agreement(our, their));
        }
      }
      return Optional.empty();
    }

    /** Their stream, in the formats that we have named too. A clear channel has no events. */
    Stream far() {
      List<Format> shared = theirs.sharedWith(ours);
      boolean isClear = shared.get(0).name().equals(Format.CLEARMODE.name());
      return theirs.with(shared.stream().filter(format -> format.isCodec() || !isClear).toList());
    }
  }

  final SipMessage invite;

  /** Null while there is none, and after an answer that was missing or of no use. */
  Agreement agreed;

  /** When the peer's media last changed, or its bar was lifted. */
  long changed;

  /** Whether the peer's latest P-Early-Media bars what it sends. */
  boolean barred;

  /** The peer's latest direction in P-Early-Media, or none. */
  private String authorisation = "";

  private final boolean ims;

  /** Whether a restart has cut off an offer of ours, and no offer has been made since. */
  boolean owesOffer;

  private final Weather weather;
  private final Consumer<String> note;
  private final Description firstOffer;
  private final Map<String, SipMessage> open = new HashMap<>();

  /** The transactions that a restart has cut off. */
  private final Set<String> inherited = new HashSet<>();

  private Description lastSent;
  private Description ours;
  private Description theirs;
  private boolean weAnswered;

  /** Whether the INVITE's own offer and answer are complete, so that no later SDP in it counts. */
  private boolean settled;

  /** Whether a reliable answer was of no use. Only another reliable one can take its place. */
  private boolean refusedReliably;

  /**
   * Whether the callee's latest SDP refuses the stream, which stops an unreliable answer's media.
   */
  private boolean withdrawn;

  private long newestVersion;

  private boolean confirmed;

  /** An offer in a response of ours, and the RAck of the PRACK that must answer it, if one must. */
  private Description offerInResponse;

  private String answeringRack = "";
  private String ackDue = "";
  private long lastReliable;
  private long busyUntil;
  private long requestedAt;
  private boolean skipsVersions;

  /** {@code note} is told of each case that {@link Coverage} counts. */
  DialogWitness(Weather weather, SipMessage invite, boolean weCall, Consumer<String> note) {
    this.weather = weather;
    this.invite = invite;
    this.note = note;
    ims = weather.tap.setting.peerOf(invite).profile() == SipProfile.IMS;
    firstOffer = Description.in(invite).orElse(null);
    lastSent = weCall ? firstOffer : null;
  }

  /** Whether no offer is open or due, and no request that could hold one back. */
  boolean isQuiet() {
    return open.isEmpty()
        && offerInResponse == null
        && ackDue.isEmpty()
        && weather.clock.nanos() >= busyUntil;
  }

  /** Whether it has early media for the caller. Nothing can be taken from an unknown address. */
  boolean isAuthorised() {
    return mayBeHeard() && !needsAuthorisation();
  }

  /** Whether it has media for the caller, unless that needs an authorisation. */
  boolean mayBeHeard() {
    return agreed != null
        && !barred
        && (settled || !withdrawn)
        && agreed.theirs().sends()
        && !agreed.theirs().address().equals(Description.NOWHERE);
  }

  /** SDP alone is no early media from an IMS, or if it is there for preconditions. */
  private boolean needsAuthorisation() {
    return authorisation.isEmpty() && (ims || theirs.rest().contains("des:qos"));
  }

  /** RFC 5009 8: whether an IMS has authorised the caller's media. */
  boolean mayReceiveEarly() {
    return ims && (authorisation.startsWith("sendrecv") || authorisation.equals("recvonly"));
  }

  /** Whether the peer's latest SDP says that a mandatory precondition of its own is lacking. */
  boolean lacksResources() {
    return theirs != null
        && theirs.rest().contains("des:qos mandatory")
        && !RandomQos.isReserved(theirs.rest());
  }

  /** Whether a status in the peer's latest SDP is not yet as desired. */
  boolean hasOpenPreconditions() {
    return theirs != null && theirs.rest().contains(" none\r\n");
  }

  /** A reliable response counts only in its turn (RFC 3262 4). */
  boolean isInTurn(SipMessage provisional) {
    return !isReliable(provisional)
        || lastReliable == 0
        || Long.parseLong(provisional.header("RSeq")) == lastReliable + 1;
  }

  /**
   * A new process begins. If an exchange was under way, nothing is known until the next one.
   *
   * @param touched whether a message has arrived that the journal may not know of
   * @param wasBusy whether a request may have been saved and not sent
   * @return the requests that the last one has left open
   */
  List<SipMessage> restarted(boolean touched, boolean wasBusy) {
    List<SipMessage> left = List.copyOf(open.values());
    owesOffer |= left.stream().anyMatch(this::isOurOffer);
    if (touched || !left.isEmpty() || offerInResponse != null) {
      agreed = null;
      ours = null;
    }
    if (wasBusy || !left.isEmpty()) {
      busyUntil = weather.clock.nanos() + FOR_A_REPETITION.toNanos();
    }
    inherited.addAll(open.keySet());
    open.clear();
    offerInResponse = null;
    // A description may have been saved and not sent. The SequenceWitness bridges the gap.
    skipsVersions = true;
    return left;
  }

  /** A 18x or 2xx to our first INVITE. */
  void calleeResponded(SipMessage response) {
    confirmed = response.status() >= 200;
    if (isReliable(response)) {
      lastReliable = Long.parseLong(response.header("RSeq"));
    }
    authorise(response);
    Description answer = Description.in(response).orElse(null);
    if (answer != null && !settled && answer.version() >= newestVersion) {
      newestVersion = answer.version();
      boolean refuses = answer.live().isEmpty();
      changed = withdrawn && !refuses ? weather.tick() : changed;
      withdrawn = refuses;
    }
    if (answer == null) {
      noteIf(confirmed && settled, "a 200 without SDP");
    } else if (settled && (confirmed || isReliable(response)) && opensTheMedia(answer)) {
      agree(ours, answer, false);
    } else if (settled && confirmed && ims && isNewer(answer)) {
      note.accept("other SDP in the 200 of an IMS");
      agree(ours, answer, false);
    } else if (settled) {
      noteIf(confirmed && !answer.equals(theirs), "a 200 with the SDP from before an UPDATE");
      noteIf(!confirmed, "SDP repeated in a 18x");
    } else if (refusedReliably && !confirmed && !isReliable(response)) {
      note.accept("SDP repeated in a 18x");
    } else if (confirmed || Agreement.of(firstOffer, answer).isPresent()) {
      noteIf(theirs != null && !answer.equals(theirs), "an unreliable answer replaced");
      agree(firstOffer, answer, false);
      settled = confirmed || isReliable(response);
    } else {
      note.accept("a 18x with useless SDP");
      if (isReliable(response)) {
        refusedReliably = true;
        agree(firstOffer, answer, false);
      }
    }
  }

  /** A 18x or 2xx of ours to the peer's first INVITE. */
  void respondedToCaller(SipMessage response) {
    confirmed = response.status() >= 200;
    ackDue = confirmed ? sequence(response) : "";
    Description sdp = Description.in(response).orElse(null);
    if (sdp == null) {
      demand(!confirmed || settled, () -> "got a 200 and no reliable SDP");
      return;
    }
    boolean binding = confirmed || isReliable(response);
    demand(
        lastSent == null || sdp.equals(lastSent),
        () -> "got " + sdp + " after " + lastSent + " for one INVITE"); // RFC 3261 13.2.1
    told(sdp);
    if (settled) {
      return;
    }
    settled = binding;
    if (firstOffer != null) {
      answered(firstOffer, sdp);
    } else {
      demand(binding, () -> "got an offer in an unreliable response");
      note.accept(confirmed ? "our offer in a 200" : "our offer in a reliable 18x");
      offerInResponse = sdp;
      answeringRack = confirmed ? "" : response.header("RSeq") + " " + response.header("CSeq");
    }
  }

  /** Any other message of the gateway's in this dialog. */
  void sent(SipMessage message) {
    if (message.isRequest()) {
      if (mayOffer(message)) {
        open.put(RandomPeer.transaction(message), message);
        Description.in(message).ifPresent(this::offered);
        requestedAt = weather.clock.nanos();
      }
    } else if (message.status() >= 200) {
      SipMessage request = open.remove(RandomPeer.transaction(message));
      if (request != null && message.status() < 300 && !isOvertakenRepetition(message)) {
        accepted(request, message);
      }
    }
  }

  /** Any other message of the peer's. */
  void delivered(SipMessage message) {
    if (message.isRequest()) {
      if (mayOffer(message) || message.method().equals("PRACK")) {
        open.put(RandomPeer.transaction(message), message);
      } else if (message.method().equals("ACK") && sequence(message).equals(ackDue)) {
        ackDue = "";
        takeAnswer(message);
      }
    } else if (message.status() >= 200 && !endsATimedOutEarlyUpdate(message)) {
      SipMessage request = open.remove(RandomPeer.transaction(message));
      if (message.status() < 300) {
        authorise(message);
      }
      if (request != null && message.status() == 491) {
        busyUntil = weather.clock.nanos() + BACK_OFF.toNanos();
      } else if (request != null) {
        if (message.status() == 500 && !message.header("Retry-After").isEmpty()) {
          // RFC 3261 14.2: the offer is made again then.
          long asked = RandomHeaders.retryTime(message).plusMillis(1).toNanos();
          busyUntil = weather.clock.nanos() + Math.max(asked, BACK_OFF.toNanos());
        }
        Description.in(request).ifPresent(offer -> offerEnded(offer, message));
      }
    }
  }

  /** The gateway no longer has its transaction (RFC 3261 17.1.2.2), so the fork stays in doubt. */
  private boolean endsATimedOutEarlyUpdate(SipMessage response) {
    return !confirmed
        && response.method().equals("UPDATE")
        && weather.clock.nanos() - requestedAt > 32e9;
  }

  private boolean isNewer(Description later) {
    return later.version() > theirs.version() && Agreement.of(ours, later).isPresent();
  }

  /** A newer description that should have been an UPDATE counts, if it ends a one-way call. */
  private boolean opensTheMedia(Description later) {
    return later.version() > theirs.version()
        && !(agreed.theirs().sends() && agreed.theirs().receives())
        && Agreement.of(ours, later)
            .filter(next -> next.theirs().sends() && next.theirs().receives())
            .isPresent();
  }

  private void offerEnded(Description offer, SipMessage response) {
    if (response.status() < 300) {
      noteIf(!confirmed, "an early UPDATE of ours");
      agree(offer, Description.in(response).orElse(null), false);
    } else {
      note.accept("an offer of ours refused");
    }
  }

  private void accepted(SipMessage request, SipMessage response) {
    authorise(request);
    Optional<Description> offer = Description.in(request);
    Optional<Description> sdp = Description.in(response);
    boolean reinvite = request.method().equals("INVITE");
    ackDue = reinvite ? sequence(request) : ackDue;
    if (request.method().equals("PRACK") && request.header("RAck").equals(answeringRack)) {
      takeAnswer(request);
      return;
    }
    if (offer.isPresent() || reinvite) {
      demand(sdp.isPresent(), () -> "got no SDP for its " + request.method());
    }
    if (offer.isPresent()) {
      boolean unchanged = weAnswered && !skipsVersions && lastSent.equals(ours);
      told(sdp.get());
      assertNoNeedlessChange(offer.get(), sdp.get(), unchanged);
      answered(offer.get(), sdp.get());
      settled = true;
      if (!confirmed) {
        boolean byCallee = !RandomPeer.tag(request.header("From")).equals(callerTag());
        note.accept("an early " + request.method() + (byCallee ? " of a callee" : " of a caller"));
      }
    } else if (reinvite) {
      note.accept("a re-INVITE without an offer");
      offered(sdp.get());
      offerInResponse = sdp.get();
      answeringRack = "";
    }
  }

  private void takeAnswer(SipMessage message) {
    if (offerInResponse != null) {
      agree(offerInResponse, Description.in(message).orElse(null), false);
      offerInResponse = null;
    }
  }

  /** RFC 3264 8: an offer that repeats the last changes nothing. */
  private void assertNoNeedlessChange(Description offer, Description answer, boolean unchanged) {
    Stream now = answer.live().orElse(null);
    if (agreed == null || now == null || now.port() != agreed.ours().port()) {
      return;
    }
    boolean oldImage =
        offer.streams().stream().anyMatch(s -> s.isImage() && theirs.streams().contains(s));
    if (oldImage && agreed.ours().isAudio() && offer.streams().contains(agreed.theirs())) {
      note.accept("audio beside an image stream, offered again");
      demand(now.isAudio(), () -> "went from speech to T.38 at the repeated " + offer);
    }
    // An IN call that has lost its callee has nothing behind its stream.
    if (offer.equals(theirs) && !(weather.intelligent && now.direction() == Direction.INACTIVE)) {
      note.accept("an offer repeated");
      // The exchange may have put the call on hold meanwhile, or the media gateway moved it.
      Stream before = agreed.ours().with(now.direction()).at(now.address(), now.port());
      demand(
          unchanged ? now.equals(before) : now.kind().equals(before.kind()),
          () -> "got " + answer + " after " + ours + " for the same offer");
    }
  }

  /** RFC 3264 6 and 6.1. */
  private void answered(Description offer, Description answer) {
    demand(
        kinds(offer).equals(kinds(answer)),
        () -> "got " + answer + ", whose lines are not those of " + offer);
    agree(answer, offer, true);
    demand(
        agreed != null
            && (agreed.theirs().direction().receives() || !agreed.ours().sends())
            && (agreed.theirs().sends() || !agreed.ours().receives()),
        () -> "got " + answer + ", which does not answer " + offer);
    noteIf(offer.streams().size() > 1, "a stream that we do not use");
  }

  /** RFC 3264 8. */
  private void offered(Description offer) {
    demand(
        ours == null || offer.streams().size() >= ours.streams().size(),
        () -> "got " + offer + ", which lacks a line of " + ours);
    told(offer);
  }

  /** RFC 3264 8. */
  private void told(Description sdp) {
    Description before = skipsVersions ? null : lastSent;
    lastSent = sdp;
    skipsVersions = false;
    owesOffer = false;
    demand(
        sdp.streams().stream().filter(stream -> stream.port() != 0).count() == 1,
        () -> "got " + sdp + ", which has not one stream");
    if (before != null) {
      demand(
          sdp.origin().equals(before.origin()),
          () -> "got the origin " + sdp.origin() + " after " + before.origin());
      demand(
          sdp.version() == before.version() + (sdp.rest().equals(before.rest()) ? 0 : 1),
          () -> "got the wrong version in " + sdp + " after " + before);
      noteIf(
          !sdp.live().orElseThrow().address().equals(before.live().orElseThrow().address()),
          "a new address of ours");
    }
  }

  private void agree(Description our, Description their, boolean byOurAnswer) {
    Agreement before = agreed;
    agreed = their == null ? null : Agreement.of(our, their).orElse(null);
    if (agreed != null && (before == null || !before.far().equals(agreed.far()))) {
      changed = weather.tick();
    }
    boolean waited = hasOpenPreconditions();
    ours = our;
    theirs = their;
    changed = waited && !hasOpenPreconditions() ? weather.tick() : changed;
    weAnswered = byOurAnswer;
  }

  /** RFC 5009 8. */
  private void authorise(SipMessage message) {
    String header = message.header("P-Early-Media");
    if (!header.isEmpty() && !header.equals("gated")) {
      boolean bars = !header.startsWith("send");
      changed =
          (barred || (ims && !authorisation.startsWith(header.split(",", 2)[0]))) && !bars
              ? weather.tick()
              : changed;
      barred = bars;
      authorisation = header;
    }
  }

  /** The response that an earlier process saved and never sent, now behind a newer description. */
  private boolean isOvertakenRepetition(SipMessage response) {
    return inherited.contains(RandomPeer.transaction(response))
        && Description.in(response).filter(sdp -> sdp.version() < lastSent.version()).isPresent();
  }

  private boolean isOurOffer(SipMessage request) {
    return Description.in(request).filter(sdp -> sdp.equals(lastSent)).isPresent();
  }

  private String callerTag() {
    return RandomPeer.tag(invite.header("From"));
  }

  private void noteIf(boolean happened, String what) {
    if (happened) {
      note.accept(what);
    }
  }

  private void demand(boolean holds, Supplier<String> otherwise) {
    Check.SDP.that(holds, invite.callId(), otherwise);
  }

  private static List<String> kinds(Description description) {
    return description.streams().stream().map(Stream::kind).toList();
  }

  private static boolean mayOffer(SipMessage request) {
    return request.method().equals("INVITE") || request.method().equals("UPDATE");
  }

  private static boolean isReliable(SipMessage response) {
    return !response.header("RSeq").isEmpty();
  }

  private static String sequence(SipMessage message) {
    String header = message.header("CSeq");
    return header.substring(0, header.indexOf(' '));
  }
}
