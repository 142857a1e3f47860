package org.isupgw.console.node;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.isupgw.config.ConfigException;
import org.isupgw.config.ConfigLoader;
import org.isupgw.console.LocalSocket;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Has the running gateway detach, and waits until its process has gone. */
@Command(
    name = "detach",
    description = "Ends the running gateway, and leaves its calls up for the next one.")
public final class DetachCommand implements Callable<Integer> {
  private static final Duration PATIENCE = Duration.ofSeconds(90);

  @Spec private CommandSpec spec = CommandSpec.create();

  @Parameters(paramLabel = "FILE", description = "The configuration. Only its dataDir is read.")
  private Path file = Path.of("");

  @Override
  public Integer call() throws ConfigException, IOException, InterruptedException {
    Path dataDir = ConfigLoader.dataDir(file);
    LocalSocket socket = DetachSocket.in(dataDir);
    try (SocketChannel gateway = socket.connect().orElseThrow(() -> absent(socket, dataDir))) {
      String answer = withinPatience(() -> ask(gateway));
      if (!answer.equals(DetachSocket.DONE)) {
        throw new IOException(answer);
      }
    }
    spec.commandLine().getOut().println("The gateway has detached. Its calls wait for isupgw run.");
    return ExitCode.OK;
  }

  private static IOException absent(LocalSocket socket, Path dataDir) {
    return new IOException(
        socket.isHidden()
            ? "This user may not enter %s; run this as root or as the gateway's user."
                .formatted(dataDir.resolve("run"))
            : "No gateway that can detach is running in %s; check dataDir.".formatted(dataDir));
  }

  private static String ask(SocketChannel gateway) throws IOException {
    new DataOutputStream(Channels.newOutputStream(gateway)).writeUTF(DetachSocket.DETACH);
    DataInputStream in = new DataInputStream(Channels.newInputStream(gateway));
    String answer = in.readUTF();
    in.transferTo(OutputStream.nullOutputStream());
    return answer;
  }

  /** A Unix socket has no time-out of its own. */
  private static String withinPatience(Callable<String> asking)
      throws IOException, InterruptedException {
    FutureTask<String> answer = new FutureTask<>(asking);
    Thread thread = new Thread(answer, "detach");
    thread.setDaemon(true);
    thread.start();
    try {
      return answer.get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      throw new IOException("The gateway broke off before it had detached; see its log.", e);
    } catch (TimeoutException e) {
      throw new IOException(
          "The gateway is still there after " + PATIENCE.toSeconds() + " s; see its log.", e);
    }
  }
}
