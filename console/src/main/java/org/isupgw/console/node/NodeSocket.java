package org.isupgw.console.node;

import com.google.common.base.Ascii;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.isupgw.console.LocalSocket;
import org.isupgw.console.pair.Pair;
import org.isupgw.console.pair.PairStatus;
import org.isupgw.console.reload.Report;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * How {@code isupgw detach} and {@code isupgw switchover} ask the running gateway. They send one
 * text, and get one back: {@link #DONE}, or why not. A remark for the operator may follow DONE. The
 * gateway never closes the connection of a detach, so its end tells that the process has gone. The
 * two ends may be of different releases, so none of this may change.
 */
public final class NodeSocket {
  static final String DETACH = "detach";
  static final String SWITCHOVER = "switchover";
  static final String FORCED_SWITCHOVER = "switchover --force";
  static final String RELOAD = "reload";
  static final String DONE = "done";
  static final String UNKNOWN = "The gateway knows no such command.";

  private static final Logger LOG = LoggerFactory.getLogger(NodeSocket.class);
  private static final int MOST_CLIENTS = 16;

  /** writeUTF takes 65,535 octets, and a character takes up to three. */
  private static final int LONGEST_REPLY = 20_000;

  private static final Duration RETRY = Duration.ofSeconds(1);

  private final LocalSocket socket;
  private final Ending ending;
  private final Optional<Pair> pair;
  private final Supplier<Report> reload;
  private final BiConsumer<String, String> outcomes;

  /** Those who wait for a detach, each with what becomes of the calls. */
  private final Map<SocketChannel, Optional<String>> waiting = new LinkedHashMap<>();

  private @Nullable ServerSocketChannel listener;
  private int clients;

  private NodeSocket(
      LocalSocket socket,
      Ending ending,
      Optional<Pair> pair,
      Supplier<Report> reload,
      BiConsumer<String, String> outcomes) {
    this.socket = socket;
    this.ending = ending;
    this.pair = pair;
    this.reload = reload;
    this.outcomes = outcomes;
  }

  static LocalSocket in(Path dataDir) {
    return new LocalSocket(dataDir, "detach.sock");
  }

  /**
   * Begins to take requests. The gateway runs on if it cannot.
   *
   * @param outcomes told of each request, and whether it is accepted; of a detach, before it takes
   *     effect
   */
  public static NodeSocket serve(
      Path dataDir,
      Ending ending,
      Optional<Pair> pair,
      Supplier<Report> reload,
      BiConsumer<String, String> outcomes) {
    NodeSocket server = new NodeSocket(in(dataDir), ending, pair, reload, outcomes);
    try {
      ServerSocketChannel listener = server.socket.listen();
      server.listener = listener;
      inThread(() -> server.acceptAll(listener));
    } catch (IOException e) {
      LOG.warn("isupgw detach, reload and switchover will not work; use the API. {}", e.toString());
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
    for (Map.Entry<SocketChannel, Optional<String>> client : waiting.entrySet()) {
      try {
        reply(client.getKey(), DONE);
        if (client.getValue().isPresent()) {
          reply(client.getKey(), client.getValue().get());
        }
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
      String request = new DataInputStream(Channels.newInputStream(client)).readUTF();
      switch (request) {
        case DETACH -> {
          Optional<String> refusal = detach(client);
          if (refusal.isEmpty()) {
            return;
          }
          reply(client, refusal.get());
        }
        case SWITCHOVER, FORCED_SWITCHOVER -> {
          Switchover.Outcome outcome = switchOver(request);
          if (outcome.done()) {
            reply(client, DONE);
          }
          reply(client, outcome.text());
        }
        case RELOAD -> {
          Report report = reload.get();
          if (report.applied()) {
            reply(client, DONE);
          }
          reply(client, Ascii.truncate(report.text(), LONGEST_REPLY, "..."));
        }
        default -> reply(client, UNKNOWN);
      }
    } catch (IOException e) {
      LOG.debug("A command broke off", e);
    }
    dismiss(client);
  }

  /** Under the lock, so that {@link #detached} cannot pass this client by. */
  private synchronized Optional<String> detach(SocketChannel client) {
    audit(DETACH, ending.refusal());
    Optional<String> calls = pair.map(Pair::status).flatMap(NodeSocket::fateOfCalls);
    Optional<String> refusal = ending.detach();
    if (refusal.isEmpty()) {
      waiting.put(client, calls);
    }
    return refusal;
  }

  /** Empty if they wait for the next process, as a single gateway's do. */
  private static Optional<String> fateOfCalls(PairStatus pair) {
    if (pair.standsBy()) {
      return Optional.of("It stood by, and carried no calls.");
    }
    return pair.unprotected() == null
        ? Optional.of("It has left its calls to the other member.")
        : Optional.empty();
  }

  private Switchover.Outcome switchOver(String request) {
    if (pair.isEmpty()) {
      audit(request, Optional.of(Switchover.NO_PAIR));
      return new Switchover.Outcome(false, Switchover.NO_PAIR);
    }
    Switchover switchover = new Switchover(pair.get());
    boolean force = request.equals(FORCED_SWITCHOVER);
    Optional<String> refusal = pair.get().switchover(force);
    audit(request, refusal);
    return refusal
        .map(why -> new Switchover.Outcome(false, why))
        .orElseGet(() -> force ? switchover.awaitForced() : switchover.await(Switchover.PATIENCE));
  }

  private void audit(String request, Optional<String> refusal) {
    outcomes.accept(request, refusal.isEmpty() ? "accepted" : "refused");
  }

  private synchronized void dismiss(SocketChannel client) {
    clients--;
    try {
      client.close();
    } catch (IOException e) {
      LOG.debug("A command broke off", e);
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
