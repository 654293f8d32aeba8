"""Drive B: a folder of data files and listings. The first screen imports only `location`."""
