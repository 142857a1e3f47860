package org.isupgw.console.node;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.isupgw.console.LocalSocket;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * How {@code isupgw detach} asks the running gateway. It sends one word, and gets one text back:
 * {@link #DONE}, or why not. The gateway never closes the connection of a detach, so its end tells
 * that the process has gone. The two may be of different releases, so none of this may change.
 */
public final class DetachSocket {
  static final String DETACH = "detach";
  static final String DONE = "done";

  private static final Logger LOG = LoggerFactory.getLogger(DetachSocket.class);
  private static final int MOST_CLIENTS = 16;
  private static final Duration RETRY = Duration.ofSeconds(1);

  private final LocalSocket socket;
  private final Ending ending;
  private final Consumer<String> outcomes;
  private final List<SocketChannel> waiting = new ArrayList<>();
  private @Nullable ServerSocketChannel listener;
  private int clients;

  private DetachSocket(LocalSocket socket, Ending ending, Consumer<String> outcomes) {
    this.socket = socket;
    this.ending = ending;
    this.outcomes = outcomes;
  }

  static LocalSocket in(Path dataDir) {
    return new LocalSocket(dataDir, "detach.sock");
  }

  /**
   * Begins to take requests. The gateway runs on if it cannot.
   *
   * @param outcomes told of each request, before it takes effect
   */
  public static DetachSocket serve(Path dataDir, Ending ending, Consumer<String> outcomes) {
    DetachSocket server = new DetachSocket(in(dataDir), ending, outcomes);
    try {
      ServerSocketChannel listener = server.socket.listen();
      server.listener = listener;
      inThread(() -> server.acceptAll(listener));
    } catch (IOException e) {
      LOG.warn("isupgw detach will not work; use the API or SIGUSR1. {}", e.toString());
    }
    return server;
  }

  /** To be called while the data folder's lock is held, lest the next process lose its socket. */
  public void stopListening() {
    try {
      if (listener != null) {
        listener.close();
        socket.delete();
      }
    } catch (IOException e) {
      LOG.debug("The socket of isupgw detach is left behind", e);
    }
  }

  /** Tells those who have asked that all is saved. The process is to exit next. */
  public synchronized void detached() {
    for (SocketChannel client : waiting) {
      try {
        reply(client, DONE);
      } catch (IOException e) {
        LOG.debug("An isupgw detach has not waited", e);
      }
    }
  }

  private void acceptAll(ServerSocketChannel from) {
    while (from.isOpen()) {
      try {
        SocketChannel client = from.accept();
        if (admit()) {
          inThread(() -> listenTo(client));
        } else {
          client.close();
        }
      } catch (IOException e) {
        // Accepting may fail again at once, as when file descriptors have run out.
        LockSupport.parkNanos(RETRY.toNanos());
      }
    }
  }

  private synchronized boolean admit() {
    if (clients == MOST_CLIENTS) {
      return false;
    }
    clients++;
    return true;
  }

  private void listenTo(SocketChannel client) {
    try {
      String word = new DataInputStream(Channels.newInputStream(client)).readUTF();
      Optional<String> refusal =
          word.equals(DETACH) ? detach(client) : Optional.of("The gateway knows no such command.");
      if (refusal.isEmpty()) {
        return;
      }
      reply(client, refusal.get());
    } catch (IOException e) {
      LOG.debug("An isupgw detach broke off", e);
    }
    dismiss(client);
  }

  /** Under the lock, so that {@link #detached} cannot pass this client by. */
  private synchronized Optional<String> detach(SocketChannel client) {
    outcomes.accept(ending.refusal().isEmpty() ? "accepted" : "refused");
    Optional<String> refusal = ending.detach();
    if (refusal.isEmpty()) {
      waiting.add(client);
    }
    return refusal;
  }

  private synchronized void dismiss(SocketChannel client) {
    clients--;
    try {
      client.close();
    } catch (IOException e) {
      LOG.debug("An isupgw detach broke off", e);
    }
  }

  private static void reply(SocketChannel client, String text) throws IOException {
    new DataOutputStream(Channels.newOutputStream(client)).writeUTF(text);
  }

  private static void inThread(Runnable work) {
    Thread thread = new Thread(work, "detach");
    thread.setDaemon(true);
    thread.start();
  }
}
