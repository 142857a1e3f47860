package org.isupgw.lab.phone;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;

/** The phone's sockets. */
interface Wire extends Closeable {
  int MAX_MESSAGE = 65_535;

  /** A way to the gateway. A response goes back the way its request came (RFC 3261 18.2.2). */
  interface Way {
    void send(byte[] octets) throws IOException;
  }

  /** Takes each message that arrives, on a thread of the wire. */
  interface Receiver {
    void receive(byte[] octets, Way back);
  }

  InetSocketAddress address();

  void start(Receiver receiver);

  /** Sends to the gateway's listener. */
  void send(byte[] octets) throws IOException;

  static void inBackground(Runnable task) {
    Thread thread = new Thread(task, "test-phone");
    thread.setDaemon(true);
    thread.start();
  }
}
