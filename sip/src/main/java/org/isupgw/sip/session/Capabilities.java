package org.isupgw.sip.session;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isupgw.config.Preconditions;
import org.isupgw.config.SipConfig;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.sip.trunk.BodyTypes;
import org.isupgw.sip.trunk.SipPeer;

/** The methods and extensions that we understand. */
public final class Capabilities {
  static final String RELIABLE = "100rel";

  /** A proxy reports the end of a fork only to a caller that names this (RFC 6228 4). */
  private static final String EARLY_DIALOG_TERMINATED = "199";

  private static final List<String> METHODS =
      List.of("INVITE", "ACK", "CANCEL", "BYE", "OPTIONS", "UPDATE", "PRACK", "INFO");

  /** Extensions that a request may require, though they ask no procedure of its receiver. */
  private static final List<String> HEADER_EXTENSIONS =
      List.of(
          EARLY_DIALOG_TERMINATED,
          "histinfo",
          "privacy",
          "resource-priority",
          "uui",
          "geolocation",
          "geolocation-http",
          "geolocation-sip");

  /** The Allow header. */
  public static final SipHeaders ALLOW = SipHeaders.of("Allow", String.join(", ", METHODS));

  private static final SipHeaders IDENTITY = SipHeaders.of("Accept-Encoding", "identity");

  private Capabilities() {}

  public static boolean allows(String method) {
    return METHODS.contains(method);
  }

  /** Whether the sender of a request supports or requires that extension. */
  static boolean names(SipHeaders request, String tag) {
    return request.lists("Supported", tag) || request.lists("Require", tag);
  }

  /** What a 200 to OPTIONS says (RFC 3261 11.2). */
  public static SipContent options(SipPeer peer) {
    return SipContent.of(inviting(peer).with(IDENTITY).with("Accept-Language", "en"));
  }

  /** Allow, Accept and Supported, for a re-INVITE, an UPDATE or a 2xx to INVITE. */
  static SipHeaders toward(SipPeer peer) {
    return naming(extensions(peer), peer);
  }

  /** The same for an INVITE that begins a call, and so may fork. */
  static SipHeaders inviting(SipPeer peer) {
    List<String> extensions = extensions(peer);
    extensions.add(EARLY_DIALOG_TERMINATED);
    return naming(extensions, peer);
  }

  /** RFC 4028 7.1 wants the tag in each request but ACK, whether or not that is a refresh. */
  static SipContent namingTimer(SipContent request, SipPeer peer) {
    return peer.config().sessionTimer().isEmpty() || request.headers().lists("Supported", "timer")
        ? request
        : request.with("Supported", "timer");
  }

  /** The content of a failure response, with what a 415 must say (RFC 3261 8.2.3). */
  static SipContent refusing(SipStatus status, SipContent content, SipPeer peer) {
    return status.equals(SipStatus.UNSUPPORTED_MEDIA_TYPE)
        ? content.with(BodyTypes.accept(peer)).with(IDENTITY)
        : content;
  }

  private static SipHeaders naming(List<String> extensions, SipPeer peer) {
    SipHeaders all = ALLOW.with(BodyTypes.accept(peer));
    return extensions.isEmpty() ? all : all.with("Supported", String.join(", ", extensions));
  }

  /** The headers of a 420, if the request requires an extension that we lack (8.2.2.3). */
  static Optional<SipHeaders> unsupported(SipHeaders request, SipPeer peer) {
    List<String> lacking = request.items("Require");
    if (!lacking.isEmpty()) {
      List<String> known = extensions(peer);
      known.addAll(HEADER_EXTENSIONS);
      lacking.removeIf(tag -> known.stream().anyMatch(tag::equalsIgnoreCase));
    }
    return lacking.isEmpty()
        ? Optional.empty()
        : Optional.of(SipHeaders.of("Unsupported", String.join(", ", lacking)));
  }

  private static List<String> extensions(SipPeer peer) {
    List<String> extensions = new ArrayList<>();
    if (peer.config().prack() != SipConfig.Prack.OFF) {
      extensions.add(RELIABLE);
    }
    if (peer.config().sessionTimer().isPresent()) {
      extensions.add("timer");
    }
    if (peer.config().preconditions() != Preconditions.OFF) {
      extensions.add(Reservation.TAG);
    }
    return extensions;
  }
}
