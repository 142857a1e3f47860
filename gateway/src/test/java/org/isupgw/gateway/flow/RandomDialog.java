package org.isupgw.gateway.flow;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.isupgw.gateway.flow.FakePhone.AUDIO;

import java.time.Duration;
import java.util.List;
import org.isupgw.isup.IsupMessage;
import org.isupgw.lab.exchange.Messages;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.mapping.Body;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Media;
import org.isupgw.sdp.Sdp;

/** One dialog of a {@link RandomPeer}, as caller or as callee. */
final class RandomDialog {
  private static final Media FAX = FakeMedia.t38("127.0.0.8", 4002);
  private static final List<Media> OFFERS =
      List.of(
          AUDIO,
          AUDIO.withDirection(Direction.SENDONLY),
          AUDIO.withDirection(Direction.INACTIVE),
          AUDIO.withCodecs(List.of(Codec.PCMU, Codec.TELEPHONE_EVENT)),
          AUDIO.withCodecs(List.of(Codec.CLEARMODE, Codec.PCMA)),
          FAX);

  private enum State {
    CALLING,
    CALLED,
    ANSWERED,
    OVER
  }

  private final RandomPeer peer;
  private final Weather weather;
  private final RandomMessages isup;
  private final String tag;
  private State state = State.OVER;
  private SipMessage invite;
  private SipMessage latestInvite;
  private SipMessage unanswered;
  private String local;
  private String remote;
  private String callId;
  private int sequence;
  private int reliableSent;
  private boolean progressed;
  private boolean acknowledged;

  RandomDialog(RandomPeer peer, String tag) {
    this.peer = peer;
    this.tag = tag;
    weather = peer.weather;
    isup = new RandomMessages(weather);
  }

  boolean isOver() {
    return state == State.OVER;
  }

  /** Whether only the gateway can tell it of the end. A callee that has not answered can refuse. */
  boolean awaitsUs() {
    return state == State.CALLING || state == State.ANSWERED;
  }

  void call() {
    String uri = "sip:" + (weather.chance(20) ? "112" : "+49" + isup.number()) + "@127.0.0.1";
    state = State.CALLING;
    local = "<sip:+4940555100@" + peer.hostPort + ">;tag=" + tag;
    remote = "<" + uri + ">";
    callId = tag + "@" + peer.hostPort;
    SipMessage request =
        newRequest("INVITE")
            .withStartLine("INVITE " + uri + " SIP/2.0")
            .with(weather.chance(20) ? "Require" : "Supported", "100rel");
    Media offer = weather.chance(15) ? null : weather.chance(75) ? AUDIO : weather.oneOf(OFFERS);
    invite = latestInvite = carrying(timed(request), offer, isup.iam());
    peer.send(invite);
  }

  void invited(SipMessage request) {
    if (invite == null) {
      invite = request;
      state = State.CALLED;
      local = request.header("To") + ";tag=" + tag;
      remote = request.header("From");
      callId = request.callId();
    }
    if (weather.chance(80)) {
      peer.send(peer.response(request, 100));
    }
  }

  void act() {
    if (unanswered != null) {
      answerChange();
    } else if (weather.chance(state == State.CALLED ? 25 : 15)) {
      hangUp();
    } else if (state == State.ANSWERED) {
      change();
    } else if (progressed && weather.chance(15)) {
      peer.send(newRequest("UPDATE").withSdp(weather.oneOf(OFFERS)));
    } else if (state == State.CALLED) {
      proceed();
    }
  }

  void hangUp() {
    if (state == State.CALLED) {
      refuse(weather.oneOf(List.of(302, 302, 401, 404, 415, 422, 484, 484, 486, 500, 503, 603)));
    } else if (state == State.CALLING && !(progressed && weather.chance(30))) {
      peer.send(sameTransaction(invite, "CANCEL"));
    } else {
      peer.send(carrying(newRequest("BYE"), null, Messages.rel(isup.cause())));
    }
    state = State.OVER;
  }

  /** At times the answer was already on its way. */
  void cancelled() {
    if (state == State.CALLED && weather.chance(15)) {
      answer();
    } else if (state == State.CALLED) {
      refuse(487);
    }
  }

  void request(SipMessage request) {
    switch (request.method()) {
      case "ACK" -> acknowledged = true;
      case "BYE" -> {
        peer.send(peer.response(request, 200));
        state = State.OVER;
      }
      case "INVITE", "UPDATE" -> {
        unanswered = request;
        if (isOver() || weather.chance(70)) {
          answerChange();
        } else {
          peer.send(peer.response(request, 100));
        }
      }
      default -> peer.send(peer.response(request, isOver() ? 481 : 200));
    }
  }

  void response(SipMessage response) {
    int status = response.status();
    if (!response.method().equals("INVITE") || status == 100) {
      return;
    }
    boolean first = RandomPeer.branch(response).equals(RandomPeer.branch(invite));
    remote = first ? response.header("To") : remote;
    Media answer = latestInvite != null && hasSdp(latestInvite) ? null : answerTo(response);
    if (status < 200) {
      progressed = true;
      if (!response.header("RSeq").isEmpty()) {
        String rack = response.header("RSeq") + " " + response.header("CSeq");
        peer.send(carrying(newRequest("PRACK").with("RAck", rack), answer, null));
      }
    } else if (status >= 300) {
      peer.send(
          newRequest("ACK").with("Via", response.header("Via")).with("CSeq", ackOf(response)));
      state = first ? State.OVER : state;
    } else {
      peer.send(carrying(newRequest("ACK").with("CSeq", ackOf(response)), answer, null));
      if (isOver()) {
        peer.send(newRequest("BYE"));
      } else {
        state = State.ANSWERED;
      }
    }
  }

  String callId() {
    return callId;
  }

  @Override
  public String toString() {
    return tag + " " + state;
  }

  private void proceed() {
    if (weather.chance(45)) {
      answer();
      return;
    }
    SipMessage response = toInvite(weather.oneOf(List.of(180, 180, 181, 183)));
    if (invite.toString().contains("100rel") && weather.chance(50)) {
      response = response.with("Require", "100rel").with("RSeq", "" + ++reliableSent);
    }
    IsupMessage enclosed = progressed ? isup.beforeAnswer() : isup.acm();
    progressed = true;
    peer.send(carrying(response, weather.chance(50) ? answerTo(invite) : null, enclosed));
    if (weather.chance(10)) {
      peer.newDialog().invited(invite);
    }
  }

  private void answer() {
    state = State.ANSWERED;
    peer.send(carrying(timed(toInvite(200)), answerTo(invite), Messages.anm()));
    weather.clock.schedule(
        Duration.ofSeconds(32),
        () -> {
          if (!acknowledged && !isOver()) {
            hangUp(); // RFC 3261 13.3.1.4
          }
        });
  }

  private void refuse(int status) {
    state = State.OVER;
    SipMessage response = toInvite(status);
    peer.send(
        switch (status) {
          case 302 -> {
            String host = weather.oneOf(List.of("127.0.0.1", "127.0.0.2:5080", "127.0.0.3:5080"));
            yield response.with("Contact", "<sip:+49" + isup.number() + "@" + host + ">");
          }
          case 401 ->
              response.with("WWW-Authenticate", "Digest realm=\"r\", nonce=\"" + tag + "\"");
          case 422 -> response.with("Min-SE", "120");
          default -> carrying(response, null, Messages.rel(isup.cause()));
        });
  }

  private void change() {
    switch (weather.random.nextInt(4)) {
      case 0 -> peer.send(carrying(newRequest("INFO"), null, isup.midCall()));
      case 1 -> peer.send(carrying(timed(newRequest("UPDATE")), anyOffer(), null));
      default -> {
        latestInvite = carrying(timed(newRequest("INVITE")), anyOffer(), null);
        peer.send(latestInvite);
        if (weather.chance(10)) {
          peer.send(sameTransaction(latestInvite, "CANCEL"));
        }
      }
    }
  }

  void answerChange() {
    SipMessage request = unanswered;
    if (request == null) {
      return;
    }
    unanswered = null;
    if (isOver() || weather.chance(25)) {
      peer.send(peer.response(request, isOver() ? 481 : weather.oneOf(List.of(488, 491, 500))));
    } else {
      peer.send(carrying(timed(peer.response(request, 200)), answerTo(request), null));
    }
  }

  private Media anyOffer() {
    return weather.chance(20) ? null : weather.oneOf(OFFERS);
  }

  private Media answerTo(SipMessage offer) {
    if (!hasSdp(offer) || weather.chance(2)) {
      return null;
    }
    String text = new String(offer.body(), ISO_8859_1);
    return text.contains("m=image 2")
        ? FAX
        : text.contains("PCMA") ? AUDIO : AUDIO.withCodecs(List.of(Codec.PCMU, Codec.CLEARMODE));
  }

  private static boolean hasSdp(SipMessage message) {
    return new String(message.body(), ISO_8859_1).contains("\nm=");
  }

  private SipMessage timed(SipMessage message) {
    String refresher = weather.oneOf(List.of("uac", "uas"));
    return weather.chance(50)
        ? message.plus("Supported", "timer").with("Session-Expires", "90;refresher=" + refresher)
        : message;
  }

  private SipMessage carrying(SipMessage message, Media stream, IsupMessage enclosed) {
    SipContent content =
        Body.of(
            SipHeaders.NONE,
            stream == null ? null : Sdp.of(stream),
            peer.sipI && weather.chance(85) ? enclosed : null);
    return content
        .headers()
        .first("Content-Type")
        .map(type -> message.withBody(type, content.body()))
        .orElse(message);
  }

  private SipMessage toInvite(int status) {
    return peer.response(invite, status).with("To", local).with("Allow", allowed());
  }

  private String allowed() {
    return "INVITE, ACK, CANCEL, BYE, PRACK, INFO" + (weather.chance(50) ? ", UPDATE" : "");
  }

  private SipMessage newRequest(String method) {
    String sentBy = peer.flow.transport() + " " + peer.hostPort;
    return new SipMessage(
        method + " sip:127.0.0.1:5060 SIP/2.0",
        List.of(
            "Via: SIP/2.0/" + sentBy + ";branch=z9hG4bK" + peer.token(),
            "Max-Forwards: 70",
            "From: " + local,
            "To: " + remote,
            "Call-ID: " + callId,
            "CSeq: " + ++sequence + " " + method,
            "Allow: " + allowed(),
            "Contact: <sip:phone@" + peer.hostPort + ">"),
        new byte[0]);
  }

  private static SipMessage sameTransaction(SipMessage request, String method) {
    return new SipMessage(
            method + " " + request.requestUri() + " SIP/2.0", request.lines(), new byte[0])
        .without("Content-Type")
        .without("Require")
        .with("CSeq", request.header("CSeq").replace("INVITE", method));
  }

  private static String ackOf(SipMessage response) {
    return response.header("CSeq").replace("INVITE", "ACK");
  }
}
