package org.isupgw.media.control;

import java.io.IOException;
import java.net.InetSocketAddress;

/** What carries messages to and from one gateway. One without a socket need only send. */
@FunctionalInterface
public interface Transport {
  /** Called on the call loop, with each message from the gateway's host. */
  @FunctionalInterface
  interface Receiver {
    void receive(InetSocketAddress source, byte[] message);
  }

  void send(InetSocketAddress to, byte[] message);

  /** How many nanoseconds the message that is being received has waited for the call loop. */
  default long lag() {
    return 0;
  }

  /** Has {@code lost} run on the call loop whenever the gateway's connection to us ends. */
  default void onLoss(Runnable lost) {}

  /** Binds the socket, unless it is bound. What comes waits in the kernel. */
  default void bind() throws IOException {}

  /** Runs {@code started} on the call loop, and then reads from the bound socket. */
  default void open(Receiver receiver, Runnable started) {
    started.run();
  }

  /** The steps of a controller's end. */
  interface Closing {
    /** Sends the first of the last removals; on the call loop. */
    void begin();

    /** How many of those removals have not been answered; on any thread. */
    int left();

    /** Gives up the rest; on the call loop. */
    void end();
  }

  /** Begins the closing, waits for a while if the gateway is answering, ends it, and closes. */
  default void close(Closing closing) {
    closing.begin();
  }
}
