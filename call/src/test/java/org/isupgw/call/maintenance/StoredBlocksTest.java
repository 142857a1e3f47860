package org.isupgw.call.maintenance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.isupgw.call.maintenance.CicRanges.format;
import static org.isupgw.call.maintenance.CicRanges.parse;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.isupgw.config.NetworkConfig;
import org.isupgw.config.NetworkConfig.Destination;
import org.isupgw.config.NodeConfig.NetworkIndicator;
import org.isupgw.db.Disk;
import org.isupgw.isup.PointCode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoredBlocksTest {
  private static final NetworkConfig HOME =
      new NetworkConfig("default", new PointCode(100), NetworkIndicator.NATIONAL);
  private static final Destination EXCHANGE = HOME.destination(new PointCode(200));
  private static final Destination OTHER = HOME.destination(new PointCode(16_383));

  @TempDir Path folder;

  /** The fixture is never changed: operators have such files. */
  @Test
  void format1AlwaysOpens() throws IOException {
    Files.write(file(), format1());
    StoredBlocks blocks = StoredBlocks.open(folder, List.of(HOME));

    assertThat(format(blocks.to(EXCHANGE))).isEqualTo("1-15,17");
    assertThat(format(blocks.to(OTHER))).isEqualTo("0,4095");
  }

  @Test
  void changesOutlastTheProcessAndADraftThatACrashLeft() throws IOException {
    Files.writeString(draft(), "half written ".repeat(100));
    StoredBlocks blocks = StoredBlocks.open(folder, List.of(HOME));
    blocks.set(EXCHANGE, parse("1-9"), true);
    blocks.set(OTHER, parse("5"), true);
    blocks.set(EXCHANGE, parse("5,20"), false);
    assertThat(format(StoredBlocks.open(folder, List.of(HOME)).to(EXCHANGE))).isEqualTo("1-4,6-9");

    StoredBlocks.open(folder, List.of(HOME)).set(EXCHANGE, parse("1-9"), false);
    assertThat(StoredBlocks.open(folder, List.of(HOME)).to(EXCHANGE)).isEmpty();
    assertThat(format(StoredBlocks.open(folder, List.of(HOME)).to(OTHER))).isEqualTo("5");
  }

  @Test
  void changeThatCannotBeWrittenIsForgotten() throws IOException {
    StoredBlocks blocks = StoredBlocks.open(folder, List.of(HOME));
    Files.createDirectory(draft());
    assertThatThrownBy(() -> blocks.set(EXCHANGE, parse("1"), true))
        .hasMessageStartingWith("Cannot write " + file());

    Files.delete(draft());
    blocks.set(EXCHANGE, parse("2"), true);
    assertThat(format(StoredBlocks.open(folder, List.of(HOME)).to(EXCHANGE))).isEqualTo("2");
  }

  @Test
  void everyCutAndEveryChangedOctetIsAClearError() throws IOException {
    byte[] whole = format1();
    for (int at = 0; at < whole.length; at++) {
      byte[] changed = whole.clone();
      changed[at] ^= 1;
      refuses(changed, "delete it to start with no circuit blocked");
      refuses(Arrays.copyOf(whole, at), "it is damaged");
    }
  }

  @Test
  void laterFormatIsNotCalledDamage() throws IOException {
    Files.writeString(file(), "isupgw blocked circuits, format 3\n");
    assertThatThrownBy(() -> StoredBlocks.open(folder, List.of(HOME)))
        .hasMessageContaining("it has format 3");
  }

  private void refuses(byte[] content, String says) throws IOException {
    Files.write(file(), content);
    assertThatThrownBy(() -> StoredBlocks.open(folder, List.of(HOME)))
        .isInstanceOf(IOException.class)
        .hasMessageContainingAll(file().toString(), says);
  }

  private Path file() {
    return folder.resolve("blocked-circuits");
  }

  private Path draft() {
    return Disk.partOf(folder.resolve("blocked-circuits"));
  }

  private static byte[] format1() throws IOException {
    try (InputStream in = StoredBlocksTest.class.getResourceAsStream("format-1")) {
      return in.readAllBytes();
    }
  }
}
