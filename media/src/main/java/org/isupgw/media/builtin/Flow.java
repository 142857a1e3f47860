package org.isupgw.media.builtin;

import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import org.isupgw.media.MediaSettings;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Media;
import org.jspecify.annotations.Nullable;

/** The settings of a connection, worked out for the media thread. Immutable. */
final class Flow {
  static final int MAX_PTIME = 60;
  static final int DEFAULT_PTIME = 20;
  static final int SAMPLES_PER_MILLISECOND = 8;
  private static final int MIN_PTIME = 10;

  /** Where RTP goes to, and the only place it is taken from. */
  record Peer(InetSocketAddress address, Format format, int payloadType, int samplesPerPacket) {}

  final List<Codec> codecs;
  final Direction direction;
  final @Nullable Peer peer;
  private final @Nullable Format[] byPayloadType = new Format[128];

  Flow(MediaSettings settings, InetAddress local) throws Refusal {
    codecs = settings.codecs().stream().filter(codec -> Format.of(codec).isPresent()).toList();
    if (codecs.isEmpty()) {
      throw new Refusal("none of the codecs is PCMA, PCMU or CLEARMODE");
    }
    for (Codec codec : codecs) {
      byPayloadType[codec.payloadType()] = Format.of(codec).orElseThrow();
    }
    Media remote = settings.remote();
    if (remote == null || remote.port() == 0) {
      peer = null;
      direction = Direction.INACTIVE;
    } else {
      peer = peer(remote, codecs, local);
      direction = settings.direction().and(remote.flow().reversed());
    }
  }

  @Nullable Format received(int payloadType) {
    return byPayloadType[payloadType];
  }

  private static @Nullable Peer peer(Media remote, List<Codec> codecs, InetAddress local)
      throws Refusal {
    InetAddress host = NetUtil.createInetAddressFromIpAddressString(remote.address());
    if (host == null) {
      throw new Refusal("the far end's media address is not an IP address");
    }
    Codec codec =
        codecs.stream()
            .flatMap(ours -> remote.find(ours).stream())
            .findFirst()
            .orElseThrow(() -> new Refusal("no codec in common with the far end"));
    if (host.isAnyLocalAddress()) {
      return null;
    }
    if (host.isMulticastAddress() || host.getAddress().length != local.getAddress().length) {
      throw new Refusal(
          "the far end's media address is no unicast address of the gateway's IP version");
    }
    int ptime =
        remote.ptime() == 0
            ? DEFAULT_PTIME
            : Math.max(MIN_PTIME, Math.min(MAX_PTIME, remote.ptime()));
    return new Peer(
        new InetSocketAddress(host, remote.port()),
        Format.of(codec).orElseThrow(),
        codec.payloadType(),
        ptime * SAMPLES_PER_MILLISECOND);
  }
}
