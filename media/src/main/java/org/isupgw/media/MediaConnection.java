package org.isupgw.media;

import org.isupgw.sdp.Media;

/** One B-channel joined to one RTP stream. Both methods may be called at any time after opening. */
public interface MediaConnection {
  /** Hears nothing more once the connection has failed or been closed. */
  interface Listener {
    /**
     * The latest settings are in force. Called after opening and after each modification, but only
     * once for several that overlap.
     *
     * @param local where, and in which formats, the gateway receives RTP
     */
    void ready(Media local);

    /**
     * The connection is lost, or could not be made or changed. The back end clears what is left.
     */
    void failed(String reason);
  }

  void modify(MediaSettings settings);

  /** Removes the connection, even one that is still being made. A second call does nothing. */
  void close();
}
