package org.isupgw.media.builtin;

import java.net.InetSocketAddress;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Where RTP and RTCP go to and are taken from: where SDP says, or where they turn out to be. */
final class FarEnd {
  /** After SDP has moved the stream, what the former sender still sends must not be latched on. */
  private static final long STRAGGLER_NANOS = 1_000_000_000;

  /** RTP comes from {@code source}, while SDP names {@code described}. */
  record Latch(InetSocketAddress described, InetSocketAddress source) {}

  private final boolean latching;
  private volatile @Nullable Latch latch;
  private Flow.@Nullable Peer described;
  private @Nullable InetSocketAddress rtp;
  private volatile @Nullable InetSocketAddress rtcp;
  private boolean rtpLatched;
  private boolean rtcpLatched;
  private @Nullable InetSocketAddress former;
  private long movedAt;

  /**
   * The latch of an earlier process says where to send until RTP comes, which on hold may be never.
   * It keeps no sender out, since a NAT may have chosen another port in the meantime.
   */
  FarEnd(boolean latching, @Nullable Latch earlier) {
    this.latching = latching;
    latch = latching ? earlier : null;
  }

  /** Takes new settings. A stream on hold with the address 0.0.0.0 has no peer. */
  void follow(Flow.@Nullable Peer peer, long now) {
    if (peer == null || described == null || !peer.address().equals(described.address())) {
      former = rtp;
      movedAt = now;
      Latch known = latch;
      if (known != null && peer != null && peer.address().equals(known.described())) {
        rtp = known.source();
      } else {
        rtp = peer == null ? null : peer.address();
        latch = null;
      }
      rtpLatched = false;
      rtcpLatched = false;
    }
    if (!rtcpLatched) {
      rtcp = peer == null ? null : peer.rtcp();
    }
    described = peer;
  }

  @Nullable InetSocketAddress rtp() {
    return rtp;
  }

  /** Takes any thread. */
  @Nullable Latch latch() {
    return latch;
  }

  /** Takes any thread. */
  @Nullable InetSocketAddress rtcp() {
    return rtcp;
  }

  /**
   * Whether RTP from there is the far end's. The address in SDP always wins over another.
   *
   * @param convincing whether it is well formed and of an agreed payload type
   */
  boolean admitsRtp(InetSocketAddress source, boolean convincing, long now) {
    if (source.equals(rtp)) {
      rtpLatched |= convincing;
      return true;
    }
    if (!latching || !convincing || described == null) {
      return false;
    }
    boolean straggler = source.equals(former) && now - movedAt < STRAGGLER_NANOS;
    if (!source.equals(described.address()) && (rtpLatched || straggler)) {
      return false;
    }
    rtp = source;
    latch = source.equals(described.address()) ? null : new Latch(described.address(), source);
    rtpLatched = true;
    rtcp = described.rtcp();
    rtcpLatched = false;
    return true;
  }

  /** Whether well-formed RTCP from there is the far end's. It latches only on the host of RTP. */
  boolean admitsRtcp(InetSocketAddress source) {
    if (latching
        && !rtcpLatched
        && rtp != null
        && Objects.equals(source.getAddress(), rtp.getAddress())) {
      rtcp = source;
      rtcpLatched = true;
    }
    return source.equals(rtcp);
  }
}
