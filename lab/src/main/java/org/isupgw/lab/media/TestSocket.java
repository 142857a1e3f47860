package org.isupgw.lab.media;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.function.LongSupplier;
import org.isupgw.media.PacketTap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The UDP socket of a test device, with its tap and its threads. */
final class TestSocket {
  static final InetSocketAddress ANY_LOOPBACK_PORT =
      new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);

  private static final Logger LOG = LoggerFactory.getLogger(TestSocket.class);
  private static final long SAMPLE_NANOS = 1_000_000_000L / Tone.RATE;

  private final String name;
  private final DatagramSocket socket;
  private final InetSocketAddress address;
  private final PacketTap tap;

  TestSocket(String name, InetSocketAddress listen, PacketTap tap) throws IOException {
    this.name = name;
    this.tap = tap;
    socket = new DatagramSocket(listen);
    socket.setReceiveBufferSize(1 << 20);
    address = new InetSocketAddress(listen.getAddress(), socket.getLocalPort());
  }

  InetSocketAddress address() {
    return address;
  }

  /** Hands each datagram, with its source, to the receiver until the socket is closed. */
  void listen(BiConsumer<InetSocketAddress, byte[]> receiver) {
    DatagramPacket packet = new DatagramPacket(new byte[65_536], 65_536);
    repeat(
        () -> {
          try {
            socket.receive(packet);
            InetSocketAddress source = (InetSocketAddress) packet.getSocketAddress();
            byte[] payload = Arrays.copyOf(packet.getData(), packet.getLength());
            tap.packet(source, address, payload);
            receiver.accept(source, payload);
          } catch (IOException e) {
            LOG.debug("{} cannot receive: {}", name, e.toString());
          }
        });
  }

  /** Runs a step at the pace of 8 kHz; it returns the number of samples it has dealt with. */
  void pace(LongSupplier step) {
    long[] due = {System.nanoTime()};
    repeat(
        () -> {
          long early = due[0] - System.nanoTime();
          if (early > 0) {
            LockSupport.parkNanos(early);
          } else {
            due[0] += step.getAsLong() * SAMPLE_NANOS;
          }
        });
  }

  void send(InetSocketAddress to, byte[] payload) {
    try {
      tap.packet(address, to, payload);
      socket.send(new DatagramPacket(payload, payload.length, to));
    } catch (IOException e) {
      LOG.debug("{} cannot send: {}", name, e.toString());
    }
  }

  void close() {
    socket.close();
  }

  private void repeat(Runnable step) {
    Thread thread =
        new Thread(
            () -> {
              while (!socket.isClosed()) {
                step.run();
              }
            },
            name);
    thread.setDaemon(true);
    thread.start();
  }
}
