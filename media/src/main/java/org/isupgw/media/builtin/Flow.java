package org.isupgw.media.builtin;

import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isupgw.media.MediaSettings;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Media;
import org.jspecify.annotations.Nullable;

/** The settings of a connection, worked out for the media thread. Immutable. */
final class Flow {
  static final int MAX_PTIME = 60;
  static final int DEFAULT_PTIME = 20;
  static final int NO_EVENTS = -1;
  private static final int MIN_PTIME = 10;
  private static final Pattern RTCP_PORT = Pattern.compile("rtcp:([0-9]{1,5})( .*)?");

  /**
   * The far end as SDP describes it.
   *
   * @param eventType the payload type to send DTMF with, or NO_EVENTS
   * @param losesKeys whether DTMF is taken out of the audio
   */
  record Peer(
      InetSocketAddress address,
      @Nullable InetSocketAddress rtcp,
      Format format,
      int payloadType,
      int samplesPerPacket,
      int eventType,
      boolean losesKeys) {}

  final List<Codec> codecs;
  final Direction direction;
  final @Nullable Peer peer;
  private final @Nullable Format[] byPayloadType = new Format[128];
  private final int eventType;

  Flow(MediaSettings settings, InetAddress local) throws Refusal {
    codecs =
        settings.codecs().stream()
            .filter(codec -> Format.of(codec).isPresent() || isEvents(codec))
            .toList();
    if (codecs.stream().noneMatch(Codec::carriesAudio)) {
      throw new Refusal("none of the codecs is PCMA, PCMU or CLEARMODE");
    }
    for (Codec codec : codecs) {
      byPayloadType[codec.payloadType()] = Format.of(codec).orElse(null);
    }
    Media remote = settings.remote();
    if (remote == null || remote.port() == 0) {
      peer = null;
      direction = Direction.INACTIVE;
    } else {
      peer = peer(remote, codecs, local, settings.relaysKeys());
      direction = settings.direction().and(remote.flow().reversed());
    }
    boolean clear = peer != null && peer.format() == Format.CLEARMODE;
    eventType =
        clear
            ? NO_EVENTS
            : codecs.stream()
                .filter(Flow::isEvents)
                .mapToInt(Codec::payloadType)
                .findFirst()
                .orElse(NO_EVENTS);
  }

  boolean isEvent(int payloadType) {
    return payloadType == eventType;
  }

  @Nullable Format received(int payloadType) {
    return byPayloadType[payloadType];
  }

  private static @Nullable Peer peer(
      Media remote, List<Codec> codecs, InetAddress local, boolean relaysKeys) throws Refusal {
    InetAddress host = NetUtil.createInetAddressFromIpAddressString(remote.address());
    if (host == null) {
      throw new Refusal.Unreachable("the far end's media address is not an IP address");
    }
    Codec codec =
        codecs.stream()
            .filter(Codec::carriesAudio)
            .flatMap(ours -> remote.find(ours).stream())
            .findFirst()
            .orElseThrow(() -> new Refusal("no codec in common with the far end"));
    if (host.isAnyLocalAddress()) {
      return null;
    }
    if (host.isMulticastAddress() || host.getAddress().length != local.getAddress().length) {
      throw new Refusal.Unreachable(
          "the far end's media address is no unicast address of the gateway's IP version");
    }
    int ptime =
        remote.ptime() == 0
            ? DEFAULT_PTIME
            : Math.max(MIN_PTIME, Math.min(MAX_PTIME, remote.ptime()));
    Format format = Format.of(codec).orElseThrow();
    boolean events = format != Format.CLEARMODE && codecs.stream().anyMatch(Flow::isEvents);
    int eventType =
        events
            ? remote.find(Codec.TELEPHONE_EVENT).map(Codec::payloadType).orElse(NO_EVENTS)
            : NO_EVENTS;
    return new Peer(
        new InetSocketAddress(host, remote.port()),
        rtcp(remote, host),
        format,
        codec.payloadType(),
        Audio.samples(ptime),
        eventType,
        relaysKeys || eventType != NO_EVENTS);
  }

  /** The port after that of RTP, unless {@code a=rtcp} names another. */
  private static @Nullable InetSocketAddress rtcp(Media remote, InetAddress host) {
    int port =
        remote.attributes().stream()
            .map(RTCP_PORT::matcher)
            .filter(Matcher::matches)
            .mapToInt(line -> Integer.parseInt(line.group(1)))
            .findFirst()
            .orElse(remote.port() + 1);
    return port < 1 || port > 65_535 || port == remote.port()
        ? null
        : new InetSocketAddress(host, port);
  }

  private static boolean isEvents(Codec codec) {
    return codec.sameAs(Codec.TELEPHONE_EVENT);
  }
}
