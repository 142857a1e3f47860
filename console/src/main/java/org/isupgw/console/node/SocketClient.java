package org.isupgw.console.node;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.isupgw.console.LocalSocket;

/**
 * The command line's end of the {@link NodeSocket}.
 *
 * @param verb what the gateway is to do, as in "no gateway that can detach"
 * @param brokenOff the sentence for a gateway that goes without an answer
 * @param late the sentence for one that takes too long
 */
record SocketClient(String verb, Duration patience, String brokenOff, String late) {
  private record Answer(String verdict, Optional<String> remark) {}

  /**
   * Sends the request, and waits for the end of the connection.
   *
   * @return what the gateway has to say of its success, if anything
   * @throws IOException with a line for the operator, if it was not done
   */
  Optional<String> ask(Path dataDir, String request) throws IOException, InterruptedException {
    LocalSocket socket = NodeSocket.in(dataDir);
    try (SocketChannel gateway = socket.connect().orElseThrow(() -> absent(socket, dataDir))) {
      Answer answer = withinPatience(new FutureTask<>(() -> exchange(gateway, request)));
      if (answer.verdict().equals(NodeSocket.UNKNOWN)) {
        throw new IOException("The running gateway is of a release that cannot " + verb + ".");
      }
      if (!answer.verdict().equals(NodeSocket.DONE)) {
        throw new IOException(answer.verdict());
      }
      return answer.remark();
    }
  }

  private IOException absent(LocalSocket socket, Path dataDir) {
    return new IOException(
        socket.isHidden()
            ? "This user may not enter %s; run this as root or as the gateway's user."
                .formatted(dataDir.resolve("run"))
            : "No gateway that can %s is running in %s; check dataDir.".formatted(verb, dataDir));
  }

  private static Answer exchange(SocketChannel gateway, String request) throws IOException {
    new DataOutputStream(Channels.newOutputStream(gateway)).writeUTF(request);
    DataInputStream in = new DataInputStream(Channels.newInputStream(gateway));
    String verdict = in.readUTF();
    try {
      String remark = in.readUTF();
      in.transferTo(OutputStream.nullOutputStream());
      return new Answer(verdict, Optional.of(remark));
    } catch (EOFException e) {
      return new Answer(verdict, Optional.empty());
    }
  }

  /** A Unix socket has no time-out of its own. */
  private Answer withinPatience(FutureTask<Answer> answer)
      throws IOException, InterruptedException {
    Thread thread = new Thread(answer, verb);
    thread.setDaemon(true);
    thread.start();
    try {
      return answer.get(patience.toSeconds(), TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      throw new IOException(brokenOff + "; see its log.", e);
    } catch (TimeoutException e) {
      throw new IOException(late + " after " + patience.toSeconds() + " s; see its log.", e);
    }
  }
}
