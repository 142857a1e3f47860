package org.isupgw.media;

import java.net.InetSocketAddress;

/** Is shown each UDP datagram that its owner sends or receives, for traces and captures. */
@FunctionalInterface
public interface PacketTap {
  PacketTap NONE = (from, to, payload) -> {};

  /** Called from several threads. It must neither block nor change the payload. */
  void packet(InetSocketAddress from, InetSocketAddress to, byte[] payload);
}
