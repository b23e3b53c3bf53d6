"""A local worker: jobs come in on standard input and results go out on standard output, as pickles."""

import os
import pickle
import queue
import signal
import threading


def serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the batch decides when its workers end
    job_results = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # a library that prints must not break the stream
    # Libraries look at standard input as they load, and on Windows that waits for any read of it to end.
    payloads = os.fdopen(os.dup(0), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    jobs: queue.SimpleQueue[bytes] = queue.SimpleQueue()

    def listen() -> None:
        try:
            while True:
                jobs.put(pickle.load(payloads))
        finally:
            os._exit(0)  # the batch has ended or been killed, perhaps in the middle of our solve

    threading.Thread(target=listen, daemon=True).start()
    from striation.batches.job import do_job

    while True:
        pickle.dump(do_job(jobs.get()), job_results)
        job_results.flush()


if __name__ == "__main__":
    serve()
