package org.isupgw.console.billing;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.isupgw.console.LocalSocket;

/**
 * How {@code cdr export} asks a running gateway, which alone can open H2. Over a Unix socket in the
 * data folder go the parameters; back come blocks, each after its length, and then an end mark or
 * an error. So an export that was cut short never passes for a whole one.
 */
final class ExportSocket {
  private static final int VERSION = 1;
  private static final int END = 0;
  private static final int ERROR = -1;
  private static final int MOST_PARAMETERS = 32;
  private static final int BLOCK = 8192;

  private ExportSocket() {}

  static LocalSocket in(Path dataDir) {
    return new LocalSocket(dataDir, "export.sock");
  }

  /** The client's side. */
  static void fetch(SocketChannel gateway, Map<String, String> parameters, OutputStream out)
      throws IOException {
    DataOutputStream request = new DataOutputStream(Channels.newOutputStream(gateway));
    request.writeInt(VERSION);
    request.writeInt(parameters.size());
    for (Map.Entry<String, String> parameter : parameters.entrySet()) {
      request.writeUTF(parameter.getKey());
      request.writeUTF(parameter.getValue());
    }
    DataInputStream in = input(gateway);
    byte[] block = new byte[BLOCK];
    try {
      for (int length = in.readInt(); length != END; length = in.readInt()) {
        if (length == ERROR) {
          throw new IOException(in.readUTF());
        }
        in.readFully(block, 0, length);
        out.write(block, 0, length);
      }
    } catch (EOFException e) {
      throw new IOException("The gateway stopped during the export; run it again.", e);
    }
    out.flush();
  }

  static Map<String, String> readRequest(SocketChannel client) throws IOException {
    DataInputStream in = input(client);
    int count = in.readInt() == VERSION ? in.readInt() : -1;
    if (count < 0 || count > MOST_PARAMETERS) {
      throw new IOException("The running gateway is of another release; restart it.");
    }
    Map<String, String> parameters = new LinkedHashMap<>();
    for (int i = 0; i < count; i++) {
      parameters.put(in.readUTF(), in.readUTF());
    }
    return parameters;
  }

  /** Where the gateway writes the export. */
  static OutputStream blocks(SocketChannel client) {
    OutputStream out = Channels.newOutputStream(client);
    return new OutputStream() {
      @Override
      public void write(int octet) throws IOException {
        write(new byte[] {(byte) octet}, 0, 1);
      }

      @Override
      public void write(byte[] octets, int offset, int length) throws IOException {
        for (int done = 0; done < length; done += BLOCK) {
          int size = Math.min(BLOCK, length - done);
          ByteBuffer block = ByteBuffer.allocate(Integer.BYTES + size);
          out.write(block.putInt(size).put(octets, offset + done, size).array());
        }
      }
    };
  }

  static void end(SocketChannel client) throws IOException {
    new DataOutputStream(Channels.newOutputStream(client)).writeInt(END);
  }

  static void fail(SocketChannel client, String why) throws IOException {
    DataOutputStream out = new DataOutputStream(Channels.newOutputStream(client));
    out.writeInt(ERROR);
    out.writeUTF(why);
  }

  private static DataInputStream input(SocketChannel channel) {
    return new DataInputStream(new BufferedInputStream(Channels.newInputStream(channel)));
  }
}
