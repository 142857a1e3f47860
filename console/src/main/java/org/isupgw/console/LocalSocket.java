package org.isupgw.console;

import java.io.IOException;
import java.net.SocketException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Optional;

/**
 * A Unix socket in the data folder, by which a command reaches the running gateway. Only the
 * gateway's own user and root can enter its folder, and that is all the login there is.
 */
public final class LocalSocket {
  /** The system takes socket paths of only about 104 octets. */
  private static final int LONGEST_PATH = 100;

  /** Binds or connects. */
  private interface Use<T> {
    T at(UnixDomainSocketAddress address) throws IOException;
  }

  private final Path folder;
  private final Path socket;

  public LocalSocket(Path dataDir, String name) {
    folder = dataDir.toAbsolutePath().resolve("run");
    socket = folder.resolve(name);
  }

  /**
   * Only for the holder of the data folder's lock, to whom a socket that is there is a leftover.
   */
  public ServerSocketChannel listen() throws IOException {
    Files.createDirectories(folder);
    if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
    }
    delete();
    ServerSocketChannel listener = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
    try {
      return reach(listener::bind);
    } catch (IOException e) {
      listener.close();
      throw e;
    }
  }

  /** Empty if no gateway listens, or this user may not ask it. */
  public Optional<SocketChannel> connect() throws IOException {
    try {
      return Optional.of(reach(SocketChannel::open));
    } catch (SocketException e) {
      return Optional.empty();
    }
  }

  /** Whether this user is kept from seeing if the socket is there. */
  public boolean isHidden() {
    return !Files.exists(socket) && !Files.notExists(socket);
  }

  public void delete() throws IOException {
    Files.deleteIfExists(socket);
  }

  /** A path that is too long is reached through a link. */
  private <T> T reach(Use<T> use) throws IOException {
    if (socket.toString().getBytes(StandardCharsets.UTF_8).length <= LONGEST_PATH) {
      return use.at(UnixDomainSocketAddress.of(socket));
    }
    Path near = Files.createTempDirectory("isupgw");
    Path link = near.resolve("run");
    try {
      Files.createSymbolicLink(link, folder);
      return use.at(UnixDomainSocketAddress.of(link.resolve(socket.getFileName())));
    } finally {
      Files.deleteIfExists(link);
      Files.delete(near);
    }
  }
}
