gujiData("search/2405a89901b20b03/outline-0.js","eF6LZohmMGDQYTAEYiUGnby0rmPTgDRYzIAhFggBaaIGDA==");
