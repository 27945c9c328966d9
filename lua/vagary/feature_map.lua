return (require "vagary.search.feature_map")
