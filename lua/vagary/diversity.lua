return (require "vagary.search.diversity")
