package rootfactor;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.function.LongFunction;

/** Native code cannot see an interrupt, so it runs on one of these threads while the caller waits. */
final class Workers {
    private static final Executor POOL = Executors.newCachedThreadPool(work -> {
        var thread = new Thread(null, work, "rootfactor", 16 << 20);
        thread.setDaemon(true);
        return thread;
    });

    private Workers() {}

    /** Gives {@code job} a cancel handle, which an interrupt of the caller uses. */
    static <T> T run(LongFunction<T> job) {
        long cancel = Native.newCancel();
        try {
            if (Thread.currentThread().isInterrupted()) Native.requestCancel(cancel);
            var future = CompletableFuture.supplyAsync(() -> job.apply(cancel), POOL);
            try {
                future.get();
            } catch (InterruptedException interrupt) {
                Native.requestCancel(cancel);
                Thread.currentThread().interrupt();
            } catch (ExecutionException failure) {
                // Thrown again by join.
            }
            return future.join();
        } catch (CompletionException failure) {
            if (failure.getCause() instanceof Error error) throw error;
            throw (RuntimeException) failure.getCause().fillInStackTrace();
        } finally {
            Native.freeCancel(cancel);
        }
    }
}
