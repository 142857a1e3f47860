package org.isupgw.lab.phone;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.util.Arrays;

/** SIP over UDP: one socket, one message to a datagram. */
final class UdpWire implements Wire {
  private final DatagramSocket socket;
  private final InetSocketAddress gateway;

  UdpWire(InetSocketAddress local, InetSocketAddress gateway) throws IOException {
    this.socket = new DatagramSocket(local);
    this.gateway = gateway;
    socket.setReceiveBufferSize(1 << 20);
  }

  @Override
  public InetSocketAddress address() {
    return (InetSocketAddress) socket.getLocalSocketAddress();
  }

  @Override
  public void start(Receiver receiver) {
    Wire.inBackground(() -> read(receiver));
  }

  @Override
  public void send(byte[] octets) throws IOException {
    send(octets, gateway);
  }

  @Override
  public void close() {
    socket.close();
  }

  private void send(byte[] octets, SocketAddress to) throws IOException {
    socket.send(new DatagramPacket(octets, octets.length, to));
  }

  private void read(Receiver receiver) {
    byte[] buffer = new byte[MAX_MESSAGE];
    try {
      while (true) {
        DatagramPacket packet = new DatagramPacket(buffer, buffer.length);
        socket.receive(packet);
        SocketAddress source = packet.getSocketAddress();
        receiver.receive(Arrays.copyOf(buffer, packet.getLength()), reply -> send(reply, source));
      }
    } catch (IOException closed) {
      close();
    }
  }
}
